<?xml version="1.0" encoding="utf-8"?>
<testsuites name="Lab essay" tests="2" failures="0" errors="0">
  <testsuite name="double" tests="1" failures="0" errors="0">
    <properties>
      <property name="points" value="50/50" />
    </properties>
    <testcase classname="double" time="0" name="double doubles." />
  </testsuite>
  <testsuite name="negate" tests="1" failures="0" errors="0">
    <properties>
      <property name="points" value="30/30" />
    </properties>
    <testcase classname="negate" time="0" name="negate negates." />
  </testsuite>
</testsuites>
