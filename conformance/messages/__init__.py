"""Reading message blocks by the tables of an edition. Nothing here uses the reference's codec."""
