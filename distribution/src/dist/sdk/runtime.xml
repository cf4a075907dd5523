<?xml version="1.0" encoding="UTF-8"?>
<!-- Makes gatehouse-runtime from the bundles beside this folder, so that they are not shipped twice. Run by Maven. -->
<project name="runtime">
  <property name="classes" location="${work}/classes"/>
  <property name="to" location="${classes}/META-INF/gatehouse"/>

  <target name="resources">
    <sync todir="${to}" granularity="0">
      <fileset dir=".." includes="bundles/** LICENSE THIRD-PARTY.md"/>
    </sync>
    <pathconvert property="jars" pathsep="${line.separator}" dirsep="/">
      <fileset dir="${to}/bundles"/>
      <regexpmapper from="META-INF/gatehouse/bundles/(.*)" to="\1" handledirsep="true"/>
    </pathconvert>
    <echo file="${to}/bundles/index" message="${jars}"/>
  </target>

  <target name="jar" depends="resources">
    <jar destfile="${work}/gatehouse-runtime.jar" basedir="${classes}" compress="false"/>
  </target>
</project>
