package dev.gatehouse.host;

import java.util.concurrent.atomic.DoubleAdder;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.DoubleSupplier;
import org.osgi.annotation.versioning.ProviderType;

/** Figures for Prometheus. Labels are given as name, value, name, value. */
@ProviderType
public interface Metrics {
  /** The counter of this name, which ends in {@code _total}. Keep it: looking it up is not free. */
  LongAdder counter(String name, String help, String... labels);

  /** A counter of time, whose name ends in {@code _seconds_total}. */
  DoubleAdder secondsCounter(String name, String help);

  /** Registers a value that is read at each scrape, replacing one of the same name and labels. */
  void gauge(String name, String help, DoubleSupplier value, String... labels);

  /** All figures in the Prometheus text format. */
  String scrape();
}
