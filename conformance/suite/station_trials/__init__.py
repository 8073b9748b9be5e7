"""The ground scenarios, chained under moving satellites for a whole station, and judged from its recording."""
