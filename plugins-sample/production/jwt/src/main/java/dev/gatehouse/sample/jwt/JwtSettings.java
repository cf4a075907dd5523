package dev.gatehouse.sample.jwt;

import dev.gatehouse.claims.ClaimSettings;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** All settings of the pack. */
@ObjectClassDefinition(pid = JwtAuthentication.PID, localization = "OSGI-INF/l10n/settings")
interface JwtSettings extends TokenSettings, ClaimSettings {}
