package dev.gatehouse.host;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.osgi.annotation.bundle.Header;

/**
 * Marks a class of a bundle whose public constants are its {@link Setting}s. The host finds it
 * through the manifest, lists its keys in a new home's file, and warns of keys that no bundle
 * declares. Each constant also needs a {@link SettingHelp}.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@Header(name = DeclaresSettings.HEADER, value = "${@class}")
public @interface DeclaresSettings {
  /** The manifest header that names the classes. */
  String HEADER = "Gatehouse-Settings";

  /** The heading over these keys in the file: what they govern, and where to read of it. */
  String value();
}
