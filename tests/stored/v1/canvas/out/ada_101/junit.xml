<?xml version="1.0" encoding="UTF-8"?>
<testsuites errors="0" failures="1" tests="2" time="0.0" name="ada: 60/100 points">
  <testsuite errors="0" failures="0" name="week-3.search_node" skipped="0" tests="1" time="0" file="multilist.py">
    <properties>
      <property name="status" value="passed" />
      <property name="score" value="60" />
      <property name="max_score" value="60" />
      <property name="assignment_score" value="60" />
      <property name="assignment_max_score" value="100" />
      <property name="total_score" value="60" />
      <property name="total_max_score" value="100" />
      <property name="seed" value="0" />
    </properties>
    <testcase name="search_node" classname="week-3" time="0">
      <system-out>60/60 points</system-out>
    </testcase>
  </testsuite>
  <testsuite errors="0" failures="1" name="week-3.delete_node" skipped="0" tests="1" time="0" file="multilist.py">
    <properties>
      <property name="status" value="failed" />
      <property name="score" value="0" />
      <property name="max_score" value="40" />
      <property name="assignment_score" value="60" />
      <property name="assignment_max_score" value="100" />
      <property name="total_score" value="60" />
      <property name="total_max_score" value="100" />
      <property name="seed" value="0" />
    </properties>
    <testcase name="delete_node" classname="week-3" time="0">
      <failure type="failed" message="0/40 points: node 2 still has an arc to deleted node 1">✗ deleteNode  0/40   node 2 still has an arc to deleted node 1
  │ g = createGraph(1)
  │ insertEdge(g, 2, 1)
  │ deleteNode(g, 1)   ← multilist.py:96
  │
  │ expected   2 (nPred 0) → ∅
  │ yours      2 (nPred 0) → 1 (deleted)
  │ hint       Arcs into a node live in other nodes' trails. Which trails did you visit?
at multilist.py:96</failure>
      <system-out>0/40 points</system-out>
    </testcase>
  </testsuite>
</testsuites>
