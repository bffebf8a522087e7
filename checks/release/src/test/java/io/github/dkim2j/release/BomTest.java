package io.github.dkim2j.release;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.dkim2j.testkit.Outside;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;
import org.w3c.dom.NodeList;

/** The BOM has no parent, so nothing else keeps it in step. */
class BomTest {
  private static List<String> read(String module, String path) throws Exception {
    Document pom =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(Outside.root().resolve(module).resolve("pom.xml").toFile());
    NodeList nodes =
        (NodeList)
            XPathFactory.newInstance().newXPath().evaluate(path, pom, XPathConstants.NODESET);
    return IntStream.range(0, nodes.getLength())
        .mapToObj(i -> nodes.item(i).getTextContent())
        .toList();
  }

  @Test
  void itHasTheProjectsVersion() throws Exception {
    assertThat(read("bom", "/project/version")).isEqualTo(read(".", "/project/version"));
  }

  @Test
  void itNamesThePublishedModulesAndNothingElse() throws Exception {
    List<String> published = new ArrayList<>();
    for (String module : read(".", "/project/modules/module[. != 'bom']")) {
      published.addAll(read(module, "/project[not(properties/maven.deploy.skip)]/artifactId"));
    }
    assertThat(read("bom", "//dependency/artifactId"))
        .contains("dkim2j-engine")
        .containsExactlyInAnyOrderElementsOf(published);
  }
}
