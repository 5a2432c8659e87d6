"""Using all cores: for a class of submissions, or for the mutants of an audit."""
