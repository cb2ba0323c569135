/** What the harness writes: a table, JSON, HdrHistogram logs and a page. */
@NullMarked
package dev.ringlet.perf.report;

import org.jspecify.annotations.NullMarked;
