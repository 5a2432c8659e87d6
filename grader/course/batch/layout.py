"""The names of the files in OUT."""

GRADES = "grades.csv"
CLASS_PAGE = "index.html"
GRADEBOOK = "gradebook.csv"
CLASS_FILES = (GRADES, CLASS_PAGE, GRADEBOOK)

RESULT = "result.json"
JUNIT = "junit.xml"
REPORT = "report.html"
REPORTS = (RESULT, JUNIT, REPORT)
STAMP = "stamp.json"
