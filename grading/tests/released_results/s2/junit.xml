<?xml version="1.0" encoding="utf-8"?>
<testsuites name="Lab essay" tests="2" failures="1" errors="0">
  <testsuite name="double" tests="1" failures="0" errors="0">
    <properties>
      <property name="points" value="50/50" />
    </properties>
    <testcase classname="double" time="0" name="double doubles." />
  </testsuite>
  <testsuite name="negate" tests="1" failures="1" errors="0">
    <properties>
      <property name="points" value="0/30" />
    </properties>
    <testcase classname="negate" time="0" name="negate negates.">
      <failure message="negate(x=3) returned 4, expected -3.">negate(x=3) returned 4, expected -3.</failure>
    </testcase>
  </testsuite>
</testsuites>
