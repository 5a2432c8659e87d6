"""Who handed in what: the students in a folder, a zip or a platform's download."""
