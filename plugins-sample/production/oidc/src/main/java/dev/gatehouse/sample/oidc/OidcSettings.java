package dev.gatehouse.sample.oidc;

import dev.gatehouse.claims.ClaimSettings;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** All settings of the pack. */
@ObjectClassDefinition(pid = OidcFlow.PID, localization = "OSGI-INF/l10n/settings")
interface OidcSettings extends ClientSettings, ClaimSettings {}
