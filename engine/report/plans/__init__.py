"""The reports of the decisions: a renewal plan with its job sheets, an outlook and a valve plan."""
