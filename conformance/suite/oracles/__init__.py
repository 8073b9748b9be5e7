"""Expected values: plain calculations from the records' numbers, which never use `gbas_ref`."""
