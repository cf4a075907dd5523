package dev.gatehouse.host;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * What the manual says of a {@link Setting} constant. A test generates its row from this, and adds
 * the key, the default and the range of a number. The host itself never reads it.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
public @interface SettingHelp {
  /** The meaning, in Markdown. Links are relative to the page that has the row. */
  String value();

  /** The default in words, for a setting whose default is no fixed value. */
  String unset() default "none";
}
