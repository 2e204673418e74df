<!-- The command line as a package: unpacked anywhere, it needs only a JRE. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>archive</id>
  <formats><format>tar.gz</format><format>zip</format></formats>
  <componentDescriptors><componentDescriptor>jars.xml</componentDescriptor></componentDescriptors>
  <files>
    <file><source>bin/bindex</source><outputDirectory>bin</outputDirectory><fileMode>0755</fileMode></file>
    <file><source>bin/bindex.cmd</source><outputDirectory>bin</outputDirectory><lineEnding>crlf</lineEnding></file>
    <file><source>${project.build.directory}/bindex.bash</source><outputDirectory>completion</outputDirectory></file>
  </files>
  <fileSets>
    <fileSet>
      <directory>${project.basedir}</directory>
      <outputDirectory/>
      <includes>
        <include>README.md</include>
        <include>LICENSE*</include>
        <include>docs/**</include>
        <include>examples/**</include>
        <!-- The wrapper files in examples load these. -->
        <include>clients/r/NAMESPACE</include>
        <include>clients/r/R/**</include>
        <include>clients/python/bindex/**</include>
        <include>native-config/**</include>
      </includes>
      <excludes><exclude>**/target/**</exclude><exclude>**/__pycache__/**</exclude></excludes>
    </fileSet>
  </fileSets>
</assembly>
