<plugin>
  <groupId>org.springframework.boot</groupId>
  <artifactId>spring-boot-maven-plugin</artifactId>
  <version>3.5.16</version>
  <executions>
    <execution><goals><goal>repackage</goal></goals></execution>
  </executions>
</plugin>
