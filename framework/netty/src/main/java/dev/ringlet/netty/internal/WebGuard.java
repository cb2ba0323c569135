package dev.ringlet.netty.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.ringlet.actor.Param;
import dev.ringlet.actor.Setup;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Decides who may make an HTTP request or open a WebSocket. A browser sends whatever any page tells it to. */
final class WebGuard {
    private static final String BEARER = "Bearer ";
    private static final int LONGEST_LINE = 4096;
    private static final int LONGEST_HEADERS = 16_384;

    private final Site site;
    private final List<String> origins;

    WebGuard(Setup setup, Site site) {
        this.site = site;
        Param listed = setup.param("origins");
        origins = Params.words(listed).stream()
                .map(origin -> origin.toLowerCase(Locale.ROOT).replaceFirst("/$", ""))
                .toList();
        if (!origins.stream().allMatch(origin -> origin.matches("[a-z][a-z0-9+.-]*://[^/*?#]+"))) {
            throw listed.invalid("write each as a scheme, a host and any port, such as http://localhost:3000");
        }
    }

    static HttpServerCodec codec() {
        return new HttpServerCodec(
                new HttpDecoderConfig().setMaxInitialLineLength(LONGEST_LINE).setMaxHeaderSize(LONGEST_HEADERS));
    }

    /** The answer to a request that may not pass, or null. */
    @Nullable
    FullHttpResponse objection(HttpRequest request) {
        Throwable damage = request.decoderResult().cause();
        if (damage != null) {
            site.ledger.malformed("an HTTP request: " + damage.getMessage());
            HttpResponseStatus status = damage instanceof TooLongHttpHeaderException
                    ? HttpResponseStatus.REQUEST_HEADER_FIELDS_TOO_LARGE
                    : damage instanceof TooLongHttpLineException
                            ? HttpResponseStatus.REQUEST_URI_TOO_LONG
                            : HttpResponseStatus.BAD_REQUEST;
            return Responses.error(status, "this is not a valid HTTP request");
        }
        String host = request.headers().get(HttpHeaderNames.HOST, "localhost");
        // A page can point its own name at loopback, and is then of the same origin. Only TLS gives that away.
        boolean hostIsOurs = site.security.isEncrypted() || Address.isLoopback(host.replaceFirst(":\\d*$", ""));
        if (!hostIsOurs && site.address.isLoopback()) {
            return refusal(HttpResponseStatus.FORBIDDEN, "the Host must be localhost or a loopback address");
        }
        String origin = request.headers().get(HttpHeaderNames.ORIGIN);
        String ours = (site.security.isEncrypted() ? "https://" : "http://") + host;
        if (origin != null && listedOrigin(request) == null && !(hostIsOurs && origin.equalsIgnoreCase(ours))) {
            return refusal(HttpResponseStatus.FORBIDDEN, "the Origin is not among the bridge's origins");
        }
        // A browser's preflight cannot carry the token, and learns nothing.
        if (!request.method().equals(HttpMethod.OPTIONS) && !site.security.accepts(token(request))) {
            FullHttpResponse response = refusal(HttpResponseStatus.UNAUTHORIZED, "send Authorization: Bearer TOKEN");
            response.headers().set(HttpHeaderNames.WWW_AUTHENTICATE, "Bearer");
            return response;
        }
        return null;
    }

    @Nullable
    String listedOrigin(HttpRequest request) {
        String origin = request.headers().get(HttpHeaderNames.ORIGIN);
        return origin != null && origins.contains(origin.toLowerCase(Locale.ROOT)) ? origin : null;
    }

    /** A browser can give a WebSocket no headers, so there the query will do. */
    private byte[] token(HttpRequest request) {
        String header = request.headers().get(HttpHeaderNames.AUTHORIZATION, "");
        if (header.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
            return header.substring(BEARER.length()).strip().getBytes(UTF_8);
        }
        try {
            List<String> given =
                    new QueryStringDecoder(request.uri()).parameters().get("token");
            return given != null && site.kind == Kind.WEBSOCKET ? given.get(0).getBytes(UTF_8) : new byte[0];
        } catch (IllegalArgumentException badEscape) {
            return new byte[0];
        }
    }

    private FullHttpResponse refusal(HttpResponseStatus status, String why) {
        site.ledger.refused(why);
        return Responses.error(status, why);
    }
}
