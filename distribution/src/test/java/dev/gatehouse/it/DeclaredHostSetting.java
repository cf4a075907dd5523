package dev.gatehouse.it;

import static org.junit.Assert.assertNotNull;

import dev.gatehouse.host.DeclaresSettings;
import dev.gatehouse.host.NodeSettings;
import dev.gatehouse.host.Setting;
import dev.gatehouse.host.SettingHelp;
import dev.gatehouse.launcher.home.Folders;
import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.jar.JarFile;

/** A setting that one of the built distribution's bundles declares. */
public record DeclaredHostSetting(Setting<?> setting, SettingHelp help) {
  /** In the order of their declaration, with those of the node as a whole last. */
  public static List<DeclaredHostSetting> all() throws IOException, ReflectiveOperationException {
    List<Class<?>> owners = new ArrayList<>();
    for (Path file : Folders.files(Distribution.built().root().resolve("bundles"))) {
      try (JarFile jar = new JarFile(file.toFile())) {
        String names = jar.getManifest().getMainAttributes().getValue(DeclaresSettings.HEADER);
        for (String name : names == null ? new String[0] : names.split(",")) {
          owners.add(Class.forName(name));
        }
      }
    }
    owners.sort(
        Comparator.<Class<?>, Boolean>comparing(NodeSettings.class::equals)
            .thenComparing(Class::getName));
    List<DeclaredHostSetting> all = new ArrayList<>();
    for (Class<?> owner : owners) {
      for (Field field : owner.getFields()) {
        if (field.get(null) instanceof Setting<?> setting) {
          SettingHelp help = field.getAnnotation(SettingHelp.class);
          assertNotNull(field + " needs a @SettingHelp", help);
          all.add(new DeclaredHostSetting(setting, help));
        }
      }
    }
    return all;
  }
}
