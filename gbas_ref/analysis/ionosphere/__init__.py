"""From the moving wedge of D 7.5.6.1.7 to E_IG for GAST D, and to inflated broadcast parameters for GAST C."""
