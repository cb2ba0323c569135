/** Tellers in several processes move money between shared accounts, and the total holds whoever is killed. */
@NullMarked
package dev.ringlet.apps.accounts;

import org.jspecify.annotations.NullMarked;
