/* An adapter in C, with no library beyond the standard one.
 *
 *     cc -o examples/c_adapter/adapter examples/c_adapter/adapter.c -lm
 *     gbas run --adapter examples/c_adapter/adapter
 *
 * These operations have flat parameters, so finding a key in the line is enough. Use a JSON library for the others.
 */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static char request[65536];

static const char *value_of(const char *key) {
    char quoted[64];
    snprintf(quoted, sizeof quoted, "\"%s\":", key);
    const char *found = strstr(request, quoted);
    if (!found) {
        fprintf(stderr, "the request lacks %s\n", key);
        exit(1);
    }
    found += strlen(quoted);
    return found + strspn(found, " ");
}

static double number(const char *key) { return strtod(value_of(key), NULL); }

static int text_is(const char *key, const char *text) {
    const char *value = value_of(key) + 1;
    return strncmp(value, text, strlen(text)) == 0 && value[strlen(text)] == '"';
}

static void not_offered(void) { printf("\"error\": {\"code\": -32601, \"message\": \"not offered\"}"); }

static void describe(void) {
    printf("\"result\": {\"protocol\": 1, \"name\": \"C example\", \"version\": \"1.0\","
           " \"classes\": [\"FAST C/G1/0/H\", \"GAEC C/G1\"],"
           " \"operations\": [\"k_multipliers\", \"alert_limits\", \"ground_accuracy\", \"message_crc\"]}");
}

static void k_multipliers(void) {
    static const char *const k_ffmd[] = {"6.86", "5.762", "5.81", "5.847"};
    static const char *const k_md[] = {"null", "2.935", "2.898", "2.878"};
    int row = (int)number("reference_receivers") - 1;
    if (row < 0 || row > 3) {
        printf("\"error\": {\"code\": 1, \"message\": \"there must be 1 to 4 receivers\"}");
        return;
    }
    printf("\"result\": {\"k_ffmd\": %s, \"k_md\": %s}", k_ffmd[row], k_md[row]);
}

static void alert_limits(void) {
    double val = number("fasval_m"), lal = number("faslal_m");
    if (text_is("service_type", "C") || text_is("service_type", "D")) {
        int off_course = *value_of("off_course") == 't';
        double feet = number("height_m") / 0.3048, metres = number("distance_m");
        val += off_course || feet > 1340 ? 33.35 : feet > 200 ? 0.02925 * feet - 5.85 : 0;
        lal += off_course || metres > 7500 ? 29.15 : metres > 873 ? 0.0044 * metres - 3.85 : 0;
    }
    printf("\"result\": {\"val_m\": %.6f, \"lal_m\": %.6f}", val, lal);
}

static void ground_accuracy(void) {
    if (!text_is("constellation", "GPS") || !text_is("designator", "C")) {
        not_offered();
        return;
    }
    double elevation = number("elevation_deg");
    double one_receiver = elevation > 35 ? 0.15 + 0.84 * exp(-elevation / 15.5) : 0.24;
    printf("\"result\": {\"rms_m\": %.6f}", hypot(one_receiver / sqrt(number("reference_receivers")), 0.04));
}

static void message_crc(void) {
    const uint32_t reflected_generator = 0xD5828281;
    uint32_t crc = 0;
    unsigned octet;
    for (const char *hex = value_of("data_hex") + 1; sscanf(hex, "%2x", &octet) == 1; hex += 2) {
        crc ^= octet;
        for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (crc & 1 ? reflected_generator : 0);
    }
    printf("\"result\": {\"crc_hex\": \"%02X%02X%02X%02X\"}", crc & 0xFF, crc >> 8 & 0xFF, crc >> 16 & 0xFF, crc >> 24);
}

int main(void) {
    while (fgets(request, sizeof request, stdin)) {
        printf("{\"jsonrpc\": \"2.0\", \"id\": %.0f, ", number("id"));
        if (text_is("method", "describe")) describe();
        else if (text_is("method", "k_multipliers")) k_multipliers();
        else if (text_is("method", "alert_limits")) alert_limits();
        else if (text_is("method", "ground_accuracy")) ground_accuracy();
        else if (text_is("method", "message_crc")) message_crc();
        else not_offered();
        printf("}\n");
        fflush(stdout);
    }
    return 0;
}
