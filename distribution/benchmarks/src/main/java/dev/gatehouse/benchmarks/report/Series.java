package dev.gatehouse.benchmarks.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** Repeated measurements of one contestant. */
public record Series(String name, String unit, List<Double> values) {
  public Series(String name, String unit) {
    this(name, unit, new ArrayList<>());
  }

  public void add(double value) {
    values.add(value);
    Collections.sort(values);
  }

  double median() {
    return quantile(0.5);
  }

  String figure() {
    return rounded(median(), 3) + " " + unit;
  }

  /** The range that holds the middle half of the measurements. */
  String spread() {
    return rounded(quantile(0.25), 3) + "–" + rounded(quantile(0.75), 3);
  }

  private double quantile(double share) {
    double place = share * (values.size() - 1);
    double below = values.get((int) place);
    return below + (values.get((int) Math.ceil(place)) - below) * (place % 1);
  }

  static String rounded(double value, int digits) {
    BigDecimal number = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
    return String.format(Locale.ROOT, "%,." + Math.max(0, number.scale()) + "f", number);
  }
}
