"""The input files, reports and evidence of availability studies, budgets and site evaluations."""
