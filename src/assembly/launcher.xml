<!-- What bin/bindex runs in a checkout. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>launcher</id>
  <formats><format>dir</format></formats>
  <includeBaseDirectory>false</includeBaseDirectory>
  <componentDescriptors><componentDescriptor>jars.xml</componentDescriptor></componentDescriptors>
</assembly>
