"""The names of the files in OUT."""

GRADES = "grades.csv"
CLASS_PAGE = "index.html"
GRADEBOOK = "gradebook.csv"
REGRADES = "regrades.csv"
FEEDBACK = "feedback.zip"
LEDGER = "term.json"
CLASS_FILES = (GRADES, CLASS_PAGE, GRADEBOOK, REGRADES, FEEDBACK, LEDGER)

RESULT = "result.json"
JUNIT = "junit.xml"
REPORT = "report.html"
REPORTS = (RESULT, JUNIT, REPORT)
STAMP = "stamp.json"
HISTORY = "history.json"
PUBLIC_RESULT = "result-for-student.json"
