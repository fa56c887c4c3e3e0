"""The outlet and effluent limits that follow from a boundary standard."""
