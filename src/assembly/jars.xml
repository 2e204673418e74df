<component xmlns="http://maven.apache.org/ASSEMBLY-COMPONENT/2.2.0">
  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <scope>runtime</scope>
    </dependencySet>
  </dependencySets>
  <files>
    <file>
      <source>${project.build.directory}/${project.build.finalName}-cli.jar</source>
      <outputDirectory>lib</outputDirectory>
      <destName>bindex-cli.jar</destName>
    </file>
  </files>
</component>
