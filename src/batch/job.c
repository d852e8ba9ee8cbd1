#include "batch/job.h"

#include "base/ceiling.h"
#include "base/files.h"
#include "base/process.h"
#include "batch/digest.h"
#include "batch/job_proof.h"
#include "front/problem.h"
#include "syntax/write_json.h"
#include "z3glue/smt.h"

#include <errno.h>
#include <fcntl.h>
#include <malloc.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* How far a job may overrun, so that it usually ends by itself and can say more. */
static const double GRACE_SECONDS = 0.5;
enum { GRACE_BYTES = 16 << 20 };

enum { EXIT_NO_MEMORY = 90, EXIT_NOT_HEARD };

static sigset_t awaited_signals(void) {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGCHLD);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    return signals;
}

/* Jobs inherit the mask. So a scheduler that sends SIGTERM to every process does not make rows
 * that look like crashes. */
void jobs_begin(void) {
    sigset_t signals = awaited_signals();
    (void)signal(SIGCHLD, SIG_DFL);
    sigprocmask(SIG_BLOCK, &signals, NULL);
    prctl(PR_SET_CHILD_SUBREAPER, 1); /* to learn the time of a killed job's workers */
    smt_preload();
}

bool jobs_wait(double seconds) {
    sigset_t signals = awaited_signals();
    struct timespec pause = {0, (long)(MIN(seconds, 0.999) * 1e9)};
    int taken = sigtimedwait(&signals, NULL, &pause);
    return taken != SIGINT && taken != SIGTERM;
}

/* The allocators abort when the system refuses memory. */
static void on_abort(int signal_number) {
    (void)signal_number;
    if (errno == ENOMEM)
        process_end(EXIT_NO_MEMORY);
}

static void detach(void) {
    if (setpgid(0, 0) != 0)
        process_end(EXIT_FAILURE);
    /* When the machine runs out of memory, the system is to kill a job and not the batch. */
    int score = open("/proc/self/oom_score_adj", O_WRONLY);
    if (score >= 0) {
        write_all(score, "1000", 4);
        close(score);
    }
    sigaction(SIGABRT, &(struct sigaction){.sa_handler = on_abort}, NULL);
}

/* Each line adds fields to the row. */
static void say(json_t *fields, const Problem *problem, const Witness *witness) {
    Text line = {0};
    problem_write_json(&line, fields, problem, witness);
    if (!write_all(CHILD_FILE, line.at, line.len))
        process_end(EXIT_NOT_HEARD);
    text_free(&line);
    json_decref(fields);
}

static Ending ending_of(const Answer *answer) {
    if (answer->verdict != VERDICT_UNKNOWN)
        return answer->verdict == VERDICT_EMPTY ? ENDING_EMPTY : ENDING_NONEMPTY;
    return answer->cause == CAUSE_TIME           ? ENDING_TIME
           : answer->cause == CAUSE_MEMORY       ? ENDING_MEMORY
           : answer->cause == CAUSE_INAPPLICABLE ? ENDING_INAPPLICABLE
                                                 : ENDING_GAVE_UP;
}

/* An instance gets one core, so that its row does not depend on how many run beside it. */
_Noreturn static void work(const char *path, const Setup *setup) {
    detach();
    (void)malloc_trim(0); /* pages that the batch has used would be copied one by one */
    void *skipped = process_prepare_heap();
    Problem problem = {0};
    Digest digest; /* before the reading, so that an edit meanwhile makes the row stale */
    file_digest(path, &digest);
    if (digest.text[0])
        say(json_pack("{ss}", "digest", digest.text), &problem, NULL);
    double start = wall_seconds();
    Budget budget = budget_start(setup->timeout, (size_t)setup->megabytes << 20, NULL);
    SolveOptions options = {.engine = engine_named(setup->engine),
                            .encoding = encoding_named(setup->encoding),
                            .jobs = 1,
                            .seed = setup->seed};
    Error error = {0};
    bool fine = problem_load(&problem, path, NULL, &error);
    say(json_pack("{ss}", "expected", verdict_name(problem.expected)), &problem, NULL);
    Answer answer = {0};
    fine = fine && problem_solve(&problem, &options, &budget, &answer, &error);
    answer.seconds = wall_seconds() - start;
    json_t *fields = fine ? answer_fields(path, &answer, false) : error_fields(path, &error);
    row_set_ending(fields, fine ? ending_of(&answer) : ENDING_BAD_INPUT);
    say(fields, &problem, answer.verdict == VERDICT_NONEMPTY ? &answer.witness : NULL);
    if (setup->proofs && answer.verdict == VERDICT_EMPTY)
        say(job_proof(path, setup->proofs, &problem, &options, &budget, &answer), &problem, NULL);
    free(skipped);
    process_end(EXIT_SUCCESS);
}

bool job_start(Job *job, const char *path, const Setup *setup) {
    int said = memfd_create("answer", MFD_CLOEXEC);
    double started = wall_seconds();
    pid_t child = said < 0 ? -1 : process_fork(said);
    if (child == 0)
        work(path, setup);
    if (child < 0) {
        if (said >= 0)
            close(said);
        return false;
    }
    setpgid(child, child); /* on both sides, since either may come first */
    *job = (Job){.process = child,
                 .said = said,
                 .path = mem_string(path),
                 .setup = setup,
                 .started = started};
    return true;
}

/* The memory of a process with what its workers have added, as `solve` counts it. */
static size_t family_bytes(pid_t process) {
    char text[512];
    (void)snprintf(text, sizeof text, "/proc/%ld/task/%ld/children", (long)process, (long)process);
    int file = open(text, O_RDONLY | O_CLOEXEC);
    ssize_t count = file < 0 ? 0 : read(file, text, sizeof text - 1);
    if (file >= 0)
        close(file);
    text[MAX(count, 0)] = '\0';
    size_t total = resident_bytes(process), inherited = count > 0 ? private_bytes(process) : 0;
    char *at = text;
    for (long worker; (worker = strtol(at, &at, 10)) > 0;) {
        size_t bytes = private_bytes((pid_t)worker);
        total += bytes - MIN(bytes, inherited);
    }
    return total;
}

void job_watch(Job *job) {
    size_t bytes = family_bytes(job->process),
           limit = job->setup->megabytes ? (size_t)job->setup->megabytes << 20 : memory_ceiling();
    job->peak_bytes = MAX(job->peak_bytes, bytes);
    double timeout = job->setup->timeout;
    bool late = timeout > 0 && wall_seconds() > job->started + timeout + GRACE_SECONDS;
    if (job->killed || !(late || bytes > limit + limit / 8 + GRACE_BYTES))
        return;
    job->killed = true;
    job->overrun = late ? ENDING_TIME : ENDING_MEMORY;
    kill(-job->process, SIGKILL);
}

/* Kills and reaps the whole group. Returns its processor seconds. The leader is not reaped before
 * the kill, so its number cannot have gone to another process. */
static double reap(Job *job, int *status) {
    kill(-job->process, SIGKILL);
    double seconds = 0;
    struct rusage usage;
    int ended;
    for (pid_t process; (process = wait4(-job->process, &ended, 0, &usage)) > 0;) {
        seconds += usage_seconds(&usage);
        job->peak_bytes = MAX(job->peak_bytes, (size_t)usage.ru_maxrss << 10);
        *status = process == job->process ? ended : *status;
    }
    job->process = 0;
    return seconds;
}

/* Adds the whole lines that the job left. */
static void hear(Job *job, json_t *fields, Slice *witness) {
    off_t size = lseek(job->said, 0, SEEK_END);
    const char *at =
        size > 0 ? mmap(NULL, (size_t)size, PROT_READ, MAP_SHARED, job->said, 0) : NULL;
    if (at == NULL || at == MAP_FAILED)
        return;
    job->message = (Slice){at, (size_t)size};
    for (const char *end = at + size, *stop; (stop = memchr(at, '\n', (size_t)(end - at)));
         at = stop + 1) {
        Error fault = {0};
        json_t *more = row_parse_json((Slice){at, (size_t)(stop - at)}, witness, &fault);
        json_object_update(fields, more);
        json_decref(more);
        error_clear(&fault);
    }
}

static void explain_silence(const Job *job, int status, json_t *fields) {
    int code = WIFEXITED(status) ? WEXITSTATUS(status) : 0;
    Ending ending = job->killed              ? job->overrun
                    : code == EXIT_NO_MEMORY ? ENDING_MEMORY
                                             : ENDING_CRASH;
    Text reason = {0};
    if (ending != ENDING_CRASH)
        text_add(&reason, stop_reason(ending == ENDING_TIME ? STOP_TIME : STOP_MEMORY));
    else if (code == EXIT_NOT_HEARD)
        text_add(&reason, "its process could not hand over its answer");
    else
        process_describe_end(&reason, status);
    json_object_set_new(fields, "reason", json_text(text_string(&reason)));
    row_set_ending(fields, ending);
    text_free(&reason);
}

/* A job that ends while it proves has said its verdict already. */
static void explain_missing_proof(const Job *job, json_t *fields) {
    const char *verdict = json_string_value(json_object_get(fields, "verdict"));
    if (json_object_get(fields, "proof"))
        return;
    json_object_set_new(fields, "proof", json_false());
    if (strcmp(verdict, verdict_name(VERDICT_EMPTY)) != 0)
        return;
    row_set_proof(fields, PROOF_MISSING);
    json_object_set_new(
        fields, "unproved",
        json_string(!job->killed
                        ? "its process ended"
                        : stop_reason(job->overrun == ENDING_TIME ? STOP_TIME : STOP_MEMORY)));
}

json_t *job_row(Job *job, Slice *witness) {
    siginfo_t ended = {0};
    if (waitid(P_PID, (id_t)job->process, &ended, WEXITED | WNOHANG | WNOWAIT) == 0 &&
        ended.si_pid == 0)
        return NULL;
    double seconds = wall_seconds() - job->started;
    int status = 0;
    double cpu_seconds = reap(job, &status);
    json_t *fields = json_pack("{sn sn ss}", "file", "verdict", "expected", "unknown");
    *witness = (Slice){0};
    hear(job, fields, witness);
    if (json_is_null(json_object_get(fields, "verdict")))
        explain_silence(job, status, fields);
    if (job->setup->proofs)
        explain_missing_proof(job, fields);
    Text name = {0};
    row_name_of_path(job->path, &name);
    json_object_set_new(fields, "file", json_text(text_string(&name)));
    text_free(&name);
    if (json_object_get(fields, "seconds") == NULL)
        json_object_set_new(fields, "seconds", json_seconds(seconds));
    json_object_set_new(fields, "cpu_seconds", json_seconds(cpu_seconds));
    json_object_set_new(fields, "peak_memory_bytes", json_integer((json_int_t)job->peak_bytes));
    row_set_setup(fields, job->setup);
    return fields;
}

void job_free(Job *job) {
    int status = 0;
    if (job->process)
        reap(job, &status);
    if (job->message.len)
        munmap((void *)job->message.at, job->message.len);
    if (job->path)
        close(job->said);
    free(job->path);
    *job = (Job){0};
}
