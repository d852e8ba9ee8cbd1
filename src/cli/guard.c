#include "cli/guard.h"

#include "base/ceiling.h"
#include "base/files.h"
#include "base/process.h"
#include "cli/exit_codes.h"
#include "front/answer_text.h"

#include <errno.h>
#include <signal.h>
#include <sys/time.h>
#include <unistd.h>

static const double GRACE_SECONDS = 0.35;
enum { LIMIT_WATCH_MICROSECONDS = 5000, CEILING_WATCH_MICROSECONDS = 20000, GRACE_BYTES = 8 << 20 };

/* What the signal handlers need. They can be given nothing else. */
static atomic_bool interrupted;
static struct {
    volatile sig_atomic_t armed;
    int file, code;
    size_t most_bytes;
    Text last_words[STOP_CANCELLED + 1];
    Text partial; /* if it is not empty, it stands for them all */
} guard;

static void set_timer(double seconds) {
    struct itimerval timer = {
        .it_value = {(time_t)seconds, (suseconds_t)((seconds - (double)(time_t)seconds) * 1e6)}};
    setitimer(ITIMER_REAL, &timer, NULL);
}

/* The timer runs on processor time, so it leaves a process that only waits for workers in peace. */
static void watch_memory(suseconds_t microseconds) {
    struct timeval period = {0, microseconds};
    setitimer(ITIMER_PROF, &(struct itimerval){period, period}, NULL);
}

static void give_up(Stop why) {
    if (!guard.armed)
        return;
    const Text *words = guard.partial.len ? &guard.partial : &guard.last_words[why];
    write_all(guard.file, words->at, words->len);
    _exit(guard.code);
}

static void on_alarm(int signal_number) {
    (void)signal_number;
    give_up(atomic_load(&interrupted) ? STOP_CANCELLED : STOP_TIME);
}

static void on_memory_watch(int signal_number) {
    (void)signal_number;
    int cause = errno;
    if (resident_bytes(getpid()) > guard.most_bytes)
        give_up(STOP_MEMORY);
    errno = cause;
}

static void on_interrupt(int signal_number) {
    (void)signal_number;
    if (!guard.armed)
        _exit(EXIT_UNKNOWN);
    if (!atomic_exchange(&interrupted, true))
        set_timer(GRACE_SECONDS);
}

/* The allocators abort when the system refuses memory, and so does a broken invariant. */
static void on_abort(int signal_number) {
    (void)signal_number;
    static const char REFUSED[] = "tabg: error: the system refused memory\n";
    static const char BROKEN[] = "tabg: error: an internal check failed; this is a fault in tabg\n";
    bool refused = errno == ENOMEM;
    if (refused)
        give_up(STOP_MEMORY);
    const char *words = refused ? REFUSED : BROKEN;
    write_all(STDERR_FILENO, words, strlen(words));
    _exit(refused ? EXIT_UNKNOWN : EXIT_INTERNAL);
}

static void handle(int signal_number, void (*handler)(int)) {
    struct sigaction action = {.sa_handler = handler,
                               .sa_flags = signal_number == SIGPROF ? SA_RESTART : 0};
    sigfillset(&action.sa_mask); /* so that only one handler has the last word */
    sigaction(signal_number, &action, NULL);
}

static void *allocate_json(size_t bytes) {
    return mem_resize(NULL, bytes, 1);
}

/* Left to itself, Jansson takes a refused allocation for a fault in the text, or drops a field. */
void cli_guard_allocations(void) {
    json_set_alloc_funcs(allocate_json, free);
    handle(SIGABRT, on_abort);
}

Budget cli_guard_start(double seconds, size_t bytes) {
    guard.file = STDERR_FILENO;
    guard.code = EXIT_UNKNOWN;
    for (Stop why = STOP_TIME; why <= STOP_CANCELLED; why++) {
        text_clear(&guard.last_words[why]);
        text_format(&guard.last_words[why], "tabg: error: %s\n", stop_reason(why));
    }
    guard.armed = true;
    handle(SIGALRM, on_alarm);
    handle(SIGINT, on_interrupt);
    handle(SIGTERM, on_interrupt);
    size_t limit = bytes ? bytes : memory_ceiling();
    guard.most_bytes = limit + limit / 8 + GRACE_BYTES;
    handle(SIGPROF, on_memory_watch);
    watch_memory(bytes ? LIMIT_WATCH_MICROSECONDS : CEILING_WATCH_MICROSECONDS);
    set_timer(seconds > 0 ? seconds + GRACE_SECONDS : 0);
    return budget_start(seconds, bytes, &interrupted);
}

/* Takes the words. */
static void set_last_words(Stop why, Text words) {
    Text old = guard.last_words[why];
    guard.last_words[why] = words;
    text_free(&old);
}

static Text last_answer(const char *file, bool as_json, const Answer *answer, const char *verdict) {
    Text words = {0};
    write_answer(&words, &(Problem){0}, answer,
                 (AnswerStyle){as_json ? FORM_JSON : FORM_TEXT, verdict, file,
                               .with_proof = answer->unproved.len > 0, .untimed = true});
    return words;
}

void cli_guard_answers(const char *file, bool as_json) {
    for (Stop why = STOP_TIME; why <= STOP_CANCELLED; why++) {
        Answer answer = {0};
        answer_stopped(&answer, why);
        set_last_words(why, last_answer(file, as_json, &answer, verdict_name(answer.verdict)));
        answer_free(&answer);
    }
    guard.file = STDOUT_FILENO;
}

void cli_guard_verdict(const char *file, bool as_json, const Answer *known, const char *verdict) {
    for (Stop why = STOP_TIME; why <= STOP_CANCELLED; why++) {
        Answer answer = {
            .verdict = known->verdict, .engine = known->engine, .reason = known->reason};
        text_add(&answer.unproved, stop_reason(why));
        set_last_words(why, last_answer(file, as_json, &answer, verdict));
        text_free(&answer.unproved);
    }
    guard.code = EXIT_ANSWERED;
}

void cli_guard_partial(Text words) {
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    Text old = guard.partial;
    guard.partial = words;
    guard.code = EXIT_ANSWERED;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    text_free(&old);
}

void cli_guard_release(void) {
    if (guard.armed) {
        set_timer(0);
        watch_memory(0);
    }
    guard.armed = false;
}
