"""The job sheets: what a contractor needs to price each job of a plan, and to do it."""
