package dev.goplex.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

class PlotTest {
  @Test
  void pointsAreToScaleAndNamesStayText() throws Exception {
    Map<String, SortedMap<Integer, Double>> series =
        Map.of("<a&b>", new TreeMap<>(Map.of(1, 200.0, 5, 1000.0)));
    String svg = Plot.svg(List.of(List.of(new Plot.Panel("Caddy", series))));

    Document parsed =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(svg.getBytes(UTF_8)));

    assertThat(parsed.getDocumentElement().getTextContent()).contains("<a&b> 1,000");
    assertThat(((Element) parsed.getElementsByTagName("polyline").item(0)).getAttribute("points"))
        .isEqualTo("110.0,214.0 310.0,50.0");
  }
}
