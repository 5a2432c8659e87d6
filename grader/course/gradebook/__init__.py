"""Reading a Canvas or Moodle export, and filling in a copy of it."""
