package dev.gatehouse.sample.cas;

import dev.gatehouse.claims.ClaimSettings;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;

/** All settings of the pack. */
@ObjectClassDefinition(pid = CasFlow.PID, localization = "OSGI-INF/l10n/settings")
interface CasSettings extends CasServerSettings, ClaimSettings {}
