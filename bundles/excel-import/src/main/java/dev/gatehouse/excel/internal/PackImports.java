package dev.gatehouse.excel.internal;

import dev.gatehouse.api.Progress;
import dev.gatehouse.api.imports.ImportOptions;
import dev.gatehouse.api.imports.ImportReport;
import dev.gatehouse.api.imports.ImportService;
import dev.gatehouse.api.imports.WorkbookLanguage;
import dev.gatehouse.excel.CallerImports;
import dev.gatehouse.excel.Download;
import dev.gatehouse.host.Caller;
import dev.gatehouse.host.Host;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.osgi.service.component.ComponentContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ServiceScope;

/** The service for packs. Each pack gets its own, so that the audit log names it. */
@Component(scope = ServiceScope.BUNDLE)
public final class PackImports implements ImportService {
  private final CallerImports imports;
  private final Path scratch;
  private final Caller caller;

  @Activate
  public PackImports(
      @Reference CallerImports imports, @Reference Host host, ComponentContext context) {
    this.imports = imports;
    scratch = host.scratch();
    caller = Caller.pack(context.getUsingBundle().getSymbolicName());
  }

  @Override
  public ImportReport importFile(InputStream file, ImportOptions options, Progress progress)
      throws IOException {
    return spooled(file, path -> imports.importFile(caller, path, options, progress));
  }

  @Override
  public String writeMarked(InputStream file, ImportOptions options, OutputStream out)
      throws IOException {
    Download marked =
        spooled(file, path -> imports.marked(caller, path, options, UnaryOperator.identity()));
    marked.writeTo(out);
    return marked.extension();
  }

  @Override
  public void writePlan(InputStream file, ImportOptions options, OutputStream out)
      throws IOException {
    spooled(file, path -> imports.plan(caller, path, options)).writeTo(out);
  }

  @Override
  public void writeExport(WorkbookLanguage language, OutputStream out) throws IOException {
    imports.export(caller, language).writeTo(out);
  }

  @Override
  public void writeTemplate(WorkbookLanguage language, OutputStream out) throws IOException {
    imports.template(language).writeTo(out);
  }

  /** Copying stops just past the limit, which is enough for the read to refuse the file. */
  private <T> T spooled(InputStream in, Function<Path, T> work) throws IOException {
    Path file = Files.createTempFile(scratch, "import", null);
    try {
      try (OutputStream out = Files.newOutputStream(file)) {
        byte[] buffer = new byte[1 << 16];
        long size = 0;
        for (int count; size <= imports.maxBytes() && (count = in.read(buffer)) >= 0; ) {
          out.write(buffer, 0, count);
          size += count;
        }
      }
      return work.apply(file);
    } finally {
      Files.deleteIfExists(file);
    }
  }
}
