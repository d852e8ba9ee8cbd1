#include "solve/worker.h"

#include "base/files.h"
#include "base/process.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

enum { STRING_CHUNK = 1 << 16, ENGINE_WORD = 5, HEAD_WORDS = 7 };

/* An answer travels as 32-bit words, the first of which is how many there are. */

static void put_string(Ids *words, const Text *text) {
    uint32_t at = words->len + 1, count = (uint32_t)(text->len / sizeof(uint32_t) + 1);
    VEC_PUSH(*words, count);
    VEC_RESIZE(*words, (size_t)at + count);
    memcpy(words->at + at, text_string(text), text->len);
}

static void put_table(Ids *words, const Table *table) {
    VEC_PUSH(*words, table_size(table));
    for (uint32_t id = 0; id < table_size(table); id++) {
        VEC_PUSH(*words, table_key(table, id).len);
        ids_append(words, table_key(table, id));
    }
}

static Ids packed(const Answer *answer) {
    Ids words = {0};
    ids_append(&words, KEY(0, answer->verdict, (uint32_t)MIN(answer->formula_size, NONE),
                           answer->witness.root_state, answer->cause));
    /* The child is a copy of its parent, so the address of a literal means the same in both. */
    VEC_RESIZE(words, HEAD_WORDS);
    memcpy(words.at + ENGINE_WORD, (const void *)&answer->engine, sizeof answer->engine);
    put_string(&words, &answer->reason);
    put_table(&words, &answer->sketch.notes);
    put_table(&words, &answer->proof.words.table);
    VEC_PUSH(words, answer->proof.text.len);
    ids_append(&words, ids_span(&answer->proof.text));
    put_table(&words, &answer->witness.run.nodes);
    put_table(&words, &answer->witness.rules);
    Text digits = {0};
    for (uint32_t r = 0; r < answer->witness.times.len; r++) {
        text_clear(&digits);
        text_add_number(&digits, &answer->witness.times.at[r]);
        put_string(&words, &digits);
    }
    text_free(&digits);
    words.at[0] = words.len;
    return words;
}

static Span take_span(const uint32_t **at) {
    Span span = {*at + 1, **at};
    *at += span.len + 1;
    return span;
}

static void take_table(const uint32_t **at, Table *table) {
    for (uint32_t count = *(*at)++; count > 0; count--)
        table_add(table, take_span(at));
}

static const uint32_t *received_words(const Worker *worker) {
    return (const uint32_t *)(const void *)worker->received.at;
}

static bool has_answered(const Worker *worker) {
    return worker->received.len >= sizeof(uint32_t) &&
           worker->received.len == received_words(worker)[0] * sizeof(uint32_t);
}

static void unpack(const uint32_t *at, Answer *answer) {
    Witness *witness = &answer->witness;
    answer->verdict = (Verdict)at[1];
    answer->formula_size = at[2];
    witness->root_state = at[3];
    answer->cause = (Cause)at[4];
    memcpy((void *)&answer->engine, at + ENGINE_WORD, sizeof answer->engine);
    at += HEAD_WORDS;
    text_add(&answer->reason, (const char *)take_span(&at).at);
    take_table(&at, &answer->sketch.notes);
    take_table(&at, &answer->proof.words.table);
    ids_append(&answer->proof.text, take_span(&at));
    take_table(&at, &witness->run.nodes);
    take_table(&at, &witness->rules);
    VEC_RESIZE(witness->times, table_size(&witness->rules));
    for (uint32_t r = 0; r < witness->times.len; r++)
        mpz_init_set_str(&witness->times.at[r], (const char *)take_span(&at).at, 10);
}

/* A worker is held by one signal and let go by the next, which is queued and so never lost. SIGSTOP
 * will not do: when the shell exits, the system hangs up on every process of a group that has a
 * stopped one. */
static sigset_t holding_signal(void) {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGRTMIN);
    return signals;
}

static void on_hold(int signal_number) {
    (void)signal_number;
    int cause = errno;
    sigset_t signals = holding_signal();
    (void)TEMP_FAILURE_RETRY(sigwaitinfo(&signals, NULL));
    errno = cause;
}

/* The child keeps none of its host's streams or handlers. It dies with its parent, and so leaves to
 * it the signals that a terminal sends to them all. */
static void detach(void) {
    for (int signal_number = 1; signal_number < NSIG; signal_number++) {
        bool ignored =
            signal_number == SIGINT || signal_number == SIGHUP || signal_number == SIGQUIT;
        if (signal_number != SIGSEGV && signal_number != SIGBUS)
            (void)signal(signal_number, ignored ? SIG_IGN : SIG_DFL);
    }
    sigaction(SIGRTMIN, &(struct sigaction){.sa_handler = on_hold, .sa_flags = SA_RESTART}, NULL);
    sigset_t signals = holding_signal();
    pthread_sigmask(SIG_UNBLOCK, &signals, NULL);
    int nowhere = open("/dev/null", O_RDWR);
    for (int file = 0; nowhere >= 0 && file < CHILD_FILE; file++)
        dup2(nowhere, file);
}

_Noreturn static void work(const Engine *engine, Task task) {
    detach();
    Budget unlimited = {0}; /* the parent enforces the limits */
    task.budget = &unlimited;
    Answer answer = {0};
    engine_run(engine, &task, &answer);
    Ids words = packed(&answer);
    bool sent = write_all(CHILD_FILE, (const char *)words.at, words.len * sizeof(uint32_t));
    process_end(sent ? EXIT_SUCCESS : EXIT_FAILURE);
}

bool worker_start(Worker *worker, const Engine *engine, const Task *task) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return false;
    size_t inherited = private_bytes(getpid());
    sigset_t signals = holding_signal(), usual;
    pthread_sigmask(SIG_BLOCK, &signals, &usual); /* until the child has its handler */
    pid_t child = process_fork(ends[1]);
    if (child == 0)
        work(engine, *task);
    pthread_sigmask(SIG_SETMASK, &usual, NULL);
    close(ends[1]);
    if (child < 0)
        close(ends[0]);
    else
        *worker = (Worker){.process = child, .pipe = ends[0], .inherited_bytes = inherited};
    return child > 0;
}

/* The signal goes to the first thread, in which the engine runs. */
void worker_let_run(Worker *worker, bool run) {
    if (worker->process && worker->held == run &&
        tgkill(worker->process, worker->process, SIGRTMIN) == 0)
        worker->held = !run;
}

size_t worker_bytes(const Worker *worker) {
    size_t bytes = worker->process ? private_bytes(worker->process) : 0;
    return bytes - MIN(bytes, worker->inherited_bytes);
}

bool worker_read(Worker *worker) {
    char chunk[STRING_CHUNK];
    ssize_t count = read(worker->pipe, chunk, sizeof chunk);
    if (count > 0)
        text_add_bytes(&worker->received, chunk, (size_t)count);
    return count < 0 ? errno == EINTR : count > 0 && !has_answered(worker);
}

void worker_kill(const Worker *worker) {
    if (worker->process)
        kill(worker->process, SIGKILL);
}

double worker_finish(Worker *worker, Answer *answer) {
    struct rusage usage = {0};
    int status = 0;
    if (worker->process) {
        worker_kill(worker);
        (void)TEMP_FAILURE_RETRY(wait4(worker->process, &status, 0, &usage));
        close(worker->pipe);
    }
    if (answer && has_answered(worker))
        unpack(received_words(worker), answer);
    else if (answer)
        answer_unknown(answer, CAUSE_FAULT, "%s",
                       worker->process ? "" : "no process could be started");
    if (answer && worker->process && !has_answered(worker))
        process_describe_end(&answer->reason, status);
    text_free(&worker->received);
    *worker = (Worker){0};
    return usage_seconds(&usage);
}
