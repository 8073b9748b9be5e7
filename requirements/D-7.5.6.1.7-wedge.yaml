- id: D-7.5.6.1.7
  title: Ionospheric threat model
  statement: >-
    GAST D was validated against a moving wedge in which the slant delay changes evenly. It is 25 to 200 km wide
    and changes the delay by 50 m at most. Its slope is up to 500 mm/km below 750 m/s, and up to 100 mm/km from
    there to 1500 m/s. Each service provider should check that this covers its own region, and
    must protect its users by other means where it does not.
  level: guidance
  applies_to: [FAST D]
  verification: [analysis]
  implemented_by: [gbas_ref.analysis.wedge:WedgeModel]
  descriptive: [wedge]
  parameters:
    wedge:
      speed_classes: [{up_to_m_s: 750, steepest_mm_km: 500}, {up_to_m_s: 1500, steepest_mm_km: 100}]
      narrowest_km: 25
      widest_km: 200
      most_delay_m: 50
