package dev.gatehouse.host.internal;

import dev.gatehouse.host.Metrics;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.DoubleSupplier;
import org.osgi.service.component.annotations.Component;

/**
 * Keeps figures in plain counters, so that the Prometheus library loads only when it is scraped.
 */
@Component
public final class MetricRegistry implements Metrics {
  /** The series that share a name, by their labels. */
  record Family(
      String help, Map<List<String>, Number> counters, Map<List<String>, DoubleSupplier> gauges) {}

  private final Map<String, Family> families = new ConcurrentSkipListMap<>();

  public MetricRegistry() {
    Runtime runtime = Runtime.getRuntime();
    gauge(
        "gatehouse_heap_used_bytes",
        "Heap in use.",
        () -> runtime.totalMemory() - runtime.freeMemory());
    gauge("gatehouse_heap_max_bytes", "The most the heap may grow to.", runtime::maxMemory);
  }

  @Override
  public LongAdder counter(String name, String help, String... labels) {
    return (LongAdder)
        family(name, help).counters().computeIfAbsent(List.of(labels), key -> new LongAdder());
  }

  @Override
  public DoubleAdder secondsCounter(String name, String help) {
    return (DoubleAdder)
        family(name, help).counters().computeIfAbsent(List.of(), key -> new DoubleAdder());
  }

  @Override
  public void gauge(String name, String help, DoubleSupplier value, String... labels) {
    family(name, help).gauges().put(List.of(labels), value);
  }

  @Override
  public String scrape() {
    return PrometheusText.of(families);
  }

  private Family family(String name, String help) {
    return families.computeIfAbsent(
        name, key -> new Family(help, new ConcurrentHashMap<>(), new ConcurrentHashMap<>()));
  }
}
