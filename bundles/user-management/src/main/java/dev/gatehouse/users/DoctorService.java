package dev.gatehouse.users;

import dev.gatehouse.store.Finding;
import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/** Finds what outside writers got wrong. */
@ProviderType
public interface DoctorService {
  /** The store's findings, and the stored passwords that can never match. */
  List<Finding> findings();
}
