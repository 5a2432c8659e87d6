<?xml version="1.0" encoding="UTF-8"?>
<testsuites errors="0" failures="2" tests="2" time="0.0" name="bob: 0/100 points">
  <testsuite errors="0" failures="1" name="week-3.search_node" skipped="0" tests="1" time="0" file="multilist.py">
    <properties>
      <property name="status" value="blocked" />
      <property name="score" value="0" />
      <property name="max_score" value="60" />
      <property name="assignment_score" value="0" />
      <property name="assignment_max_score" value="100" />
      <property name="total_score" value="0" />
      <property name="total_max_score" value="100" />
      <property name="seed" value="0" />
    </properties>
    <testcase name="search_node" classname="week-3" time="0">
      <failure type="blocked" message="0/60 points: cannot be judged without a working create_graph: create_graph is missing">? search_node  0/60   cannot be judged without a working create_graph: create_graph is missing
  │ hint       Define create_graph(x).</failure>
      <system-out>0/60 points</system-out>
    </testcase>
  </testsuite>
  <testsuite errors="0" failures="1" name="week-3.delete_node" skipped="0" tests="1" time="0" file="multilist.py">
    <properties>
      <property name="status" value="missing" />
      <property name="score" value="0" />
      <property name="max_score" value="40" />
      <property name="assignment_score" value="0" />
      <property name="assignment_max_score" value="100" />
      <property name="total_score" value="0" />
      <property name="total_max_score" value="100" />
      <property name="seed" value="0" />
    </properties>
    <testcase name="delete_node" classname="week-3" time="0">
      <failure type="missing" message="0/40 points: delete_node is missing">- delete_node  0/40   delete_node is missing
  │ hint       Define delete_node(g, x).</failure>
      <system-out>0/40 points</system-out>
    </testcase>
  </testsuite>
</testsuites>
