"""The budget of `kind: ionosphere`: its file, its report and evidence, and the study that it hands on."""
