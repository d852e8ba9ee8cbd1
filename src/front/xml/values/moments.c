#include "front/xml/values/moments.h"

#include <string.h>
#include <time.h>

enum { MINUTE = 60, HOUR = 3600, DAY = 86400, CYCLE_YEARS = 400, CYCLE_DAYS = 146097 };
/* A leap year, for what has none; and how far a time zone can be from another's idea of it. */
enum { SOME_YEAR = 2000, WIDEST_ZONE = 14 * HOUR, MILLI = 1000 };

/* In a form, Y M D h m s stand for the fields. The steps of walks are in milliseconds. */
static const struct {
    const char *form, *usual;
    int64_t steps[3];
} KINDS[] = {
    {"", "P1D", {86400000, 1000, 1}},
    {"Y-M-DTh:m:s", "2024-01-01T12:00:00", {86400000, 1000, 1}},
    {"h:m:s", "12:00:00", {60000, 1000, 1}},
    {"Y-M-D", "2024-01-01", {86400000}},
    {"Y-M", "2024-01", {2419200000}},
    {"Y", "2024", {31536000000}},
    {"--M-D", "--01-01", {86400000}},
    {"---D", "---01", {86400000}},
    {"--M", "--01", {2419200000}},
};

const char *usual_moment(Primitive primitive) {
    return KINDS[primitive - PRIMITIVE_DURATION].usual;
}

/* Adds the seconds from 1970 to the start of a month, counted from January of the year 0, and more.
 */
static void add_month_start(mpq_ptr sum, mpz_srcptr month, long more) {
    mpz_t cycles;
    mpz_init(cycles);
    struct tm date = {.tm_year = -1900, .tm_mday = 1};
    date.tm_mon = (int)mpz_fdiv_q_ui(cycles, month, 12UL * CYCLE_YEARS);
    mpz_mul_si(cycles, cycles, (long)CYCLE_DAYS * DAY);
    long rest = timegm(&date) + more;
    (rest < 0 ? mpz_sub_ui : mpz_add_ui)(cycles, cycles, (unsigned long)labs(rest));
    mpz_addmul(mpq_numref(sum), mpq_denref(sum), cycles);
    mpz_clear(cycles);
}

static void read_duration(const char *text, mpz_ptr months, mpq_ptr seconds) {
    bool negative = *text == '-', timed = false;
    mpq_t part;
    mpq_init(part);
    for (text += 1 + negative; *text; text++) {
        timed |= *text == 'T';
        text = read_decimal(text + (*text == 'T'), part);
        unsigned long unit = *text == 'Y'            ? 12
                             : *text == 'D'          ? DAY
                             : *text == 'H'          ? HOUR
                             : *text == 'M' && timed ? MINUTE
                                                     : 1;
        mpz_mul_ui(mpq_numref(part), mpq_numref(part), unit);
        if (timed || *text == 'D')
            mpq_add(seconds, seconds, part);
        else
            mpz_add(months, months, mpq_numref(part));
    }
    if (negative) {
        mpz_neg(months, months);
        mpq_neg(seconds, seconds);
    }
    mpq_clear(part);
}

static long two_digits(const char *text) {
    return (text[0] - '0') * 10L + text[1] - '0';
}

static bool has_day(mpz_srcptr month, long day) {
    struct tm date = {.tm_year = -1900, .tm_mday = (int)day};
    date.tm_mon = (int)mpz_fdiv_ui(month, 12UL * CYCLE_YEARS);
    (void)timegm(&date);
    return date.tm_mday == day;
}

static bool read_moment(Primitive primitive, const char *text, mpz_ptr zoned, mpq_ptr seconds) {
    mpq_t year;
    mpq_init(year);
    mpq_set_ui(year, SOME_YEAR, 1);
    long month = 1, day = 1, more = 0;
    for (const char *field = KINDS[primitive - PRIMITIVE_DURATION].form; *field; field++) {
        if (*field == 'Y' || *field == 's') {
            text = read_decimal(text, *field == 'Y' ? year : seconds);
            continue;
        }
        long value = strchr("MDhm", *field) ? two_digits(text++) : 0;
        text++;
        month = *field == 'M' ? value : month;
        day = *field == 'D' ? value : day;
        more += *field == 'h' ? value * HOUR : *field == 'm' ? value * MINUTE : 0;
    }

    text += strncmp(text, "--", 2) ? 0 : 2;
    mpz_set_ui(zoned, *text != '\0');
    if (*text == '+' || *text == '-')
        more +=
            (two_digits(text + 1) * HOUR + two_digits(text + 4) * MINUTE) * (*text == '+' ? -1 : 1);
    mpz_ptr months = mpq_numref(year);
    bool real = mpz_sgn(months) != 0;
    mpz_mul_ui(months, months, 12);
    mpz_add_ui(months, months, (unsigned long)month - 1);
    add_month_start(seconds, months, (day - 1) * DAY + more);
    real = real && has_day(months, day);
    mpq_clear(year);
    return real;
}

typedef struct {
    mpz_t first;
    mpq_t seconds;
} Moment;

static void moment_of(Moment *moment, const char *key) {
    mpz_init(moment->first);
    mpq_init(moment->seconds);
    if (key)
        gmp_sscanf(key + 1, "%Zd,%Qd", moment->first, moment->seconds);
}

static void moment_clear(Moment *moment) {
    mpz_clear(moment->first);
    mpq_clear(moment->seconds);
}

bool moment_key(Primitive primitive, const char *text, Text *key) {
    Moment moment;
    moment_of(&moment, NULL);
    if (primitive == PRIMITIVE_DURATION)
        read_duration(text, moment.first, moment.seconds);
    bool real = primitive == PRIMITIVE_DURATION ||
                read_moment(primitive, text, moment.first, moment.seconds);
    text_add_number(key, moment.first);
    text_add_char(key, ',');
    text_add_number(key, mpq_numref(moment.seconds));
    text_add_char(key, '/');
    text_add_number(key, mpq_denref(moment.seconds));
    moment_clear(&moment);
    return real;
}

/* Where a value falls in one of four cases: a duration after each month that the standard names,
 * and a moment without a time zone in the zones at both ends. */
static void place_in_case(Moment *moment, const char *key, size_t which, bool mixed) {
    static const unsigned long MONTHS[] = {1696 * 12 + 8, 1697 * 12 + 1, 1903 * 12 + 2,
                                           1903 * 12 + 6};
    moment_of(moment, key);
    if (*key == PRIMITIVE_DURATION) {
        mpz_add_ui(moment->first, moment->first, MONTHS[which]);
        add_month_start(moment->seconds, moment->first, 0);
    } else if (mixed && mpz_sgn(moment->first) == 0) {
        (which % 2 ? mpz_submul_ui : mpz_addmul_ui)(mpq_numref(moment->seconds),
                                                    mpq_denref(moment->seconds), WIDEST_ZONE);
    }
}

Order moment_order(const char *a, const char *b) {
    Order order = ORDER_NONE;
    for (size_t which = 0; which < (*a == PRIMITIVE_DURATION ? 4 : a[1] != b[1] ? 2 : 1); which++) {
        Moment left, right;
        place_in_case(&left, a, which, a[1] != b[1]);
        place_in_case(&right, b, which, a[1] != b[1]);
        Order own = order_of(mpq_cmp(left.seconds, right.seconds));
        order = which == 0 || own == order ? own : ORDER_NONE;
        moment_clear(&left);
        moment_clear(&right);
    }
    return order;
}

static void write_seconds(Text *out, const char *form, long long millis) {
    text_format(out, *form ? "%02lld" : "%lld", millis / MILLI);
    if (millis % MILLI)
        text_format(out, ".%03lld", millis % MILLI);
}

static bool write_duration(long months, long long millis, Text *out) {
    long long days = llabs(millis) / MILLI / DAY, rest = llabs(millis) - days * MILLI * DAY;
    text_add(out, months < 0 || millis < 0 ? "-P" : "P");
    if (months)
        text_format(out, "%ldM", labs(months));
    if (days || (!months && !rest))
        text_format(out, "%lldD", days);
    if (rest) {
        text_add_char(out, 'T');
        write_seconds(out, "", rest);
        text_add_char(out, 'S');
    }
    return !(months < 0 && millis > 0) && !(months > 0 && millis < 0);
}

static bool write_moment(const char *form, long long millis, Text *out) {
    long long fraction = (millis % MILLI + MILLI) % MILLI;
    time_t whole = (millis - fraction) / MILLI;
    struct tm date;
    if (gmtime_r(&whole, &date) == NULL)
        return false;
    for (const char *field = form; *field; field++) {
        if (*field == 'Y')
            text_format(out, "%.4d", date.tm_year + 1900);
        else if (*field == 's')
            write_seconds(out, form, (long long)date.tm_sec * MILLI + fraction);
        else if (strchr("MDhm", *field))
            text_format(out, "%02d",
                        *field == 'M'   ? date.tm_mon + 1
                        : *field == 'D' ? date.tm_mday
                        : *field == 'h' ? date.tm_hour
                                        : date.tm_min);
        else
            text_add_char(out, *field);
    }
    return true;
}

/* Walks go up and down. Every other pair changes whether there is a time zone, or goes by months.
 */
bool moment_walk(const char *start, uint32_t walk, uint64_t steps, Text *out) {
    Moment moment;
    moment_of(&moment, start);
    double from = mpq_get_d(moment.seconds) * MILLI;
    long first = mpz_fits_sint_p(moment.first) ? mpz_get_si(moment.first) : 0,
         moved = (long)MIN(steps, (uint64_t)INT32_MAX / 32) * (walk % 2 ? -1 : 1);
    moment_clear(&moment);
    int64_t step = KINDS[*start - PRIMITIVE_DURATION].steps[walk / 4];
    bool other = walk / 2 % 2;
    if (step == 0 || from > 1e18 || from < -1e18)
        return false;
    if (*start == PRIMITIVE_DURATION)
        return write_duration(first + (other ? moved : 0),
                              (long long)from + (other ? 0 : moved * step), out);
    bool written =
        write_moment(KINDS[*start - PRIMITIVE_DURATION].form, (long long)from + moved * step, out);
    text_add(out, (first != 0) != other ? "Z" : "");
    return written;
}
