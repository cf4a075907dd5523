package dev.gatehouse.sample.authzen;

/** The service gave no usable answer. The message completes "The permission service ...". */
final class ServiceException extends Exception {
  private static final long serialVersionUID = 1L;
  private static final int MAX_DETAIL = 500;

  private final int status;
  private final String detail;

  ServiceException(String message) {
    this(message, "");
  }

  ServiceException(String message, String detail) {
    this(message, detail, 0);
  }

  ServiceException(String message, String detail, int status) {
    super(message);
    this.detail =
        detail
            .substring(0, Math.min(detail.length(), MAX_DETAIL))
            .replaceAll("[\\p{Cc}\\p{Z}]+", " ")
            .strip();
    this.status = status;
  }

  /** This failure of another server, with words that say whose it is. */
  ServiceException within(String prefix) {
    return new ServiceException(prefix + getMessage(), detail);
  }

  /** The HTTP status with which the service refused an evaluation, or 0. */
  int status() {
    return status;
  }

  /** What whoever asked may be told. */
  String reason() {
    return "The permission service " + getMessage();
  }

  /** One line for administrators, who may also see addresses and the service's own words. */
  String report() {
    return detail.isEmpty() ? reason() : reason() + " (" + detail + ")";
  }
}
