<?xml version="1.0" encoding="UTF-8"?>
<!-- Lays out target/gatehouse, copying only what changed, and archives it. Run by Maven. -->
<project name="distribution" default="archive">
  <property name="root" location=".."/>
  <property name="out" location="target/gatehouse"/>

  <!-- On the launcher's class path alone; it exports some of these to the bundles. -->
  <resources id="launcher.only">
    <restrict>
      <path refid="maven.runtime.classpath"/>
      <name handledirsep="true"
          regex="(^|/)(gatehouse-launcher|gatehouse-embed|org\.apache\.felix\.framework|picocli|logback-\w+|slf4j-api|jul-to-slf4j|jspecify|org\.osgi\.service\.(component|log)|org\.osgi\.util\.\w+)-\d[^/]*\.jar$"/>
    </restrict>
  </resources>

  <!-- Used by the command line, and also installed as bundles. -->
  <resources id="shared">
    <restrict>
      <path refid="maven.runtime.classpath"/>
      <name handledirsep="true"
          regex="(^|/)(gatehouse-api|gatehouse-host|jackson-(core|databind|annotations))-\d[^/]*\.jar$"/>
    </restrict>
  </resources>

  <target name="assemble">
    <sync todir="${out}" overwrite="false" granularity="0">
      <preserveintarget>
        <include name="home/**"/>
        <include name="cache/**"/>
        <include name="sdk/gatehouse-embed.jar"/>
      </preserveintarget>
      <fileset dir="src/dist"/>
      <fileset dir="${root}" includes="README.md CONTRIBUTING.md LICENSE docs/**"/>
      <mappedresources>
        <union>
          <resources refid="launcher.only"/>
          <resources refid="shared"/>
        </union>
        <firstmatchmapper>
          <regexpmapper from="gatehouse-launcher-[^/]*\.jar$" to="lib/gatehouse-launcher.jar" handledirsep="true"/>
          <regexpmapper from="([^/]+)$" to="lib/\1" handledirsep="true"/>
        </firstmatchmapper>
      </mappedresources>
      <mappedresources>
        <restrict>
          <difference>
            <path refid="maven.runtime.classpath"/>
            <resources refid="launcher.only"/>
          </difference>
          <name regex="\.jar$"/>
        </restrict>
        <regexpmapper from="([^/]+)$" to="bundles/\1" handledirsep="true"/>
      </mappedresources>
      <mappedresources>
        <fileset dir="${root}">
          <include name="plugins-sample/*/*/target/gatehouse-sample-*-${project.version}.jar"/>
          <include name="framework/api/target/gatehouse-api-${project.version}.jar"/>
          <include name="framework/client/target/gatehouse-client-${project.version}.jar"/>
          <include name="framework/spring-boot-starter/target/gatehouse-spring-boot-starter-${project.version}.jar"/>
          <include name="framework/testkit/target/gatehouse-testkit-${project.version}.jar"/>
          <include name="bundles/demo/target/gatehouse-demo-${project.version}.jar"/>
          <include name="bundles/application/target/gatehouse-application-${project.version}.jar"/>
        </fileset>
        <firstmatchmapper>
          <regexpmapper from="^plugins-sample/[^/]+/([^/]+)/" to="samples/\1.jar" handledirsep="true"/>
          <regexpmapper from="^framework/([^/]+)/" to="sdk/gatehouse-\1.jar" handledirsep="true"/>
          <regexpmapper from="^bundles/application/" to="bundles/embed/gatehouse-application.jar" handledirsep="true"/>
          <mergemapper to="bundles/demo/gatehouse-demo.jar"/>
        </firstmatchmapper>
      </mappedresources>
      <mappedresources>
        <fileset dir="${root}/framework">
          <include name="*/target/.flattened-pom.xml"/>
          <include name="*/target/gatehouse-*-${project.version}-sources.jar"/>
          <include name="*/target/gatehouse-*-${project.version}-javadoc.jar"/>
        </fileset>
        <firstmatchmapper>
          <regexpmapper from="^([^/]+)/.*-(\w+\.jar)$" to="sdk/gatehouse-\1-\2" handledirsep="true"/>
          <regexpmapper from="^([^/]+)/" to="sdk/gatehouse-\1.pom" handledirsep="true"/>
        </firstmatchmapper>
      </mappedresources>
      <mappedresources>
        <fileset dir="${root}/framework/client/src/main/js"/>
        <globmapper from="*" to="sdk/javascript/*"/>
      </mappedresources>
    </sync>
    <!-- The dates inside our jars are fixed, so the zip task alone would not notice a change. -->
    <dependset>
      <srcfileset dir="${out}/lib"/>
      <targetfilelist dir="${out}/sdk" files="gatehouse-embed.jar"/>
    </dependset>
    <!-- For builds without Maven's dependencies: the entry and what it needs, but for the API and slf4j. -->
    <zip destfile="${out}/sdk/gatehouse-embed.jar" duplicate="preserve">
      <restrict>
        <archives>
          <zips>
            <fileset dir="${out}/lib" includes="gatehouse-embed-* org.apache.felix.framework-* org.osgi.* jspecify-*"/>
          </zips>
        </archives>
        <not><name regex="MANIFEST\.MF|module-info|^OSGI-OPT|^META-INF/(maven|native-image|services|versions)"/></not>
      </restrict>
    </zip>
    <chmod file="${out}/bin/gatehouse" perm="755"/>
    <touch file="target/assembled" verbose="false"/>
  </target>

  <target name="archive" depends="assemble" unless="${archive.skip}">
    <tar destfile="target/gatehouse-${project.version}.tar.gz" compression="gzip" longfile="posix">
      <tarfileset dir="${out}" prefix="gatehouse-${project.version}" excludes="bin/gatehouse home/** cache/**"/>
      <tarfileset dir="${out}" prefix="gatehouse-${project.version}" includes="bin/gatehouse" filemode="755"/>
    </tar>
  </target>
</project>
