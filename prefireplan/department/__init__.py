"""People, roles, stations, companies, shifts, settings and the policy pages."""
