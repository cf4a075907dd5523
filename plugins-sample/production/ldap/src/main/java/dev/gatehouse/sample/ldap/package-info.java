/** Logs users in against an LDAP directory or Active Directory. */
@NullMarked
package dev.gatehouse.sample.ldap;

import org.jspecify.annotations.NullMarked;
