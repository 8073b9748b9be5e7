# gbas gate --to eig-limit --fleet examples/fleet.yaml
format: 1
equipment:
  - {name: North field, recording: recording.csv}
  - {name: Receiver R1, evidence: evidence/receiver.yaml}
