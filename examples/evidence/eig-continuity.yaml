# The one analysis behind eig-exception that no command makes. The document is invented.
format: 1
name: Fictional airport with a distant runway
class: FAST D
claims:
  - clause: B-3.6.7.3.4
    part: continuity
    document: Fictional continuity analysis CA-1
    figures: {e_ig: 3.2 m}
