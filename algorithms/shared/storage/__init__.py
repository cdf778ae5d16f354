"""Files and databases: where a table lies, and which tables and fields in them Mainstay wrote."""
