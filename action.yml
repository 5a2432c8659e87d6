name: Grade a graph assignment
description: Grade a graph assignment, and show each fault on its line.
branding:
  icon: share-2
  color: blue

inputs:
  assignment:
    description: >-
      A built-in assignment's name, or the path of an assignment file or folder.
      If empty, every built-in assignment whose module is there is graded.
    default: ""
  path:
    description: The folder, file, notebook or archive to grade.
    default: "."
  seed:
    description: A seed to use in place of the assignment's.
    default: ""
  fail-under:
    description: Fail the step if the score is below this many points. If empty, no score fails it.
    default: ""
  require:
    description: Protections without which grading is refused, separated by spaces.
    default: ""
  packages:
    description: Packages to install for the assignment's `imports`, separated by spaces.
    default: ""
  plans:
    description: >-
      The SHA-256 digests of the ready-made tests in .github/plans, as `grade export` writes them.
      They save time, and change no grade.
    default: ""

outputs:
  score:
    description: The points earned. Empty if no grade was given.
    value: ${{ steps.grade.outputs.score }}
  max-score:
    description: The points on offer. Empty if no grade was given.
    value: ${{ steps.grade.outputs.max-score }}
  result:
    description: The result for GitHub Classroom's autograding-grading-reporter.
    value: ${{ steps.grade.outputs.result }}
  reports:
    description: The folder that holds junit.xml, report.html and result.json. Empty if no grade was given.
    value: ${{ steps.grade.outputs.reports }}

runs:
  using: composite
  steps:
    - id: grade
      shell: bash
      # Python imports from its working directory, which must never be the student's checkout.
      working-directory: ${{ github.action_path }}
      env:
        GRADE_ASSIGNMENT: ${{ inputs.assignment }}
        GRADE_PATH: ${{ inputs.path }}
        GRADE_SEED: ${{ inputs.seed }}
        GRADE_FAIL_UNDER: ${{ inputs.fail-under }}
        GRADE_REQUIRE: ${{ inputs.require }}
        GRADE_PACKAGES: ${{ inputs.packages }}
        GRADE_PLANS: ${{ inputs.plans }}
      run: python3 -E -s -B -m grader.classroom.action
