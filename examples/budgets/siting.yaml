# A fictional station and its neighbours.
format: 1
kind: siting
name: Siting of a fictional station
frequency_mhz: 113.275
slots: AB

links:
  - {name: Approach, polarization: horizontal, range_km: 43, erp_dbm: 48}
  - {name: Positioning, polarization: horizontal, range_km: 110, erp_dbm: 48, fade_margin_db: 0}

neighbours:
  - {name: North GBAS, kind: gbas, frequency_mhz: 113.275, distance_km: 470, coverage_km: 43, erp_dbm: 47}
  - {name: City GBAS, kind: gbas, frequency_mhz: 113.275, distance_km: 60, coverage_km: 43, erp_dbm: 47, slots: CDE}
  - {name: Hill VOR, kind: vor, frequency_mhz: 113.2, distance_km: 190, coverage_km: 167, erp_dbm: 50}
  - {name: Field VOR, kind: vor, frequency_mhz: 115.5, distance_km: 3, coverage_km: 167, erp_dbm: 47}
  - {name: ILS 27, kind: ils, frequency_mhz: 111.9, distance_km: 0.4}
  - {name: Tower, kind: com, frequency_mhz: 118.3, distance_km: 0.9}
