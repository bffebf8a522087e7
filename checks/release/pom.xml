<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.dkim2j</groupId>
    <artifactId>dkim2j-parent</artifactId>
    <version>0.2.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>dkim2j-release</artifactId>
  <description>Holds the API, the stored formats and the signed octets steady. Not published.</description>

  <properties>
    <maven.deploy.skip>true</maven.deploy.skip>
    <maven.install.skip>true</maven.install.skip>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <maven.source.skip>true</maven.source.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.github.dkim2j</groupId>
      <artifactId>dkim2j-transport</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.github.dkim2j</groupId>
      <artifactId>dkim2j-receiver</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.github.dkim2j</groupId>
      <artifactId>dkim2j-cdi</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.github.dkim2j</groupId>
      <artifactId>dkim2j-cli</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.github.dkim2j</groupId>
      <artifactId>dkim2j-testkit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>jakarta.enterprise</groupId>
      <artifactId>jakarta.enterprise.cdi-api</artifactId>
      <version>4.0.1</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.github.ben-manes.caffeine</groupId>
      <artifactId>jcache</artifactId>
      <version>3.2.2</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-enforcer-plugin</artifactId>
        <executions>
          <execution>
            <id>outside-vectors</id>
            <phase>verify</phase>
            <goals>
              <goal>enforce</goal>
            </goals>
            <configuration>
              <skip>${skipTests}</skip>
              <rules>
                <requireFilesExist>
                  <level>WARN</level>
                  <message>Left out: the checks against the signed messages in ../shared/vectors. The golden messages stood in for them.</message>
                  <files>
                    <file>${maven.multiModuleProjectDirectory}/../shared</file>
                  </files>
                </requireFilesExist>
              </rules>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
