#include "batch/campaign.h"

#include "base/bits.h"
#include "batch/digest.h"
#include "batch/job.h"
#include "batch/listing.h"
#include "batch/progress.h"
#include "batch/results_write.h"
#include "tabg.h"

#include <errno.h>
#include <malloc.h>
#include <unistd.h>

static const double WATCH_SECONDS = 0.02;
enum { LARGE_WITNESS = 1 << 16 };

/* A task is one setup on one file, and is numbered by its file first. */
typedef struct {
    const Plan *plan;
    Listing listing;
    uint32_t tasks, next_task, running;
    uint32_t *closed; /* the tasks that have a row, or belong to another shard */
    ResultsFile results;
    Scores scores;
    Progress progress;
    uint64_t strangers, lost; /* rows of other files; those of them that name no file */
    Ids stale;                /* the saved rows whose files have changed, counted from 1 */
    bool other_version;
    uint32_t *replaced;         /* by task: the number of the row that it retries, or 0 */
    uint32_t retried, as_tried; /* undecided rows that had lower limits, and that had not */
    bool same_limits;           /* some saved row has those of this campaign */
    Error other_limits;         /* about the first that has not */
} Campaign;

static bool list_tasks(Campaign *campaign, Error *error) {
    Listing *listing = &campaign->listing;
    for (uint32_t i = 0; i < campaign->plan->paths.len; i++)
        if (!listing_add(listing, campaign->plan->paths.at[i], error))
            return false;
    listing_close(listing);
    if (listing->skipped) {
        Text name = {0};
        write_terminal_text(&name, text_string(&listing->first_skipped));
        campaign->plan->note("files skipped as not instances: %llu, such as %s\n",
                             (unsigned long long)listing->skipped, text_string(&name));
        text_free(&name);
    }
    uint32_t count = campaign->plan->setups.len;
    if (listing->files.len == 0 || listing->files.len >= NONE / count)
        return error_set(error, ERROR_INPUT, "there are %s instances in %s%s",
                         listing->files.len ? "too many" : "no", campaign->plan->paths.at[0],
                         campaign->plan->paths.len > 1 ? " and the other folders" : "");
    campaign->tasks = listing->files.len * count;
    campaign->closed = NEW(uint32_t, bits_words(campaign->tasks));
    campaign->replaced = NEW(uint32_t, campaign->tasks);
    const Setup *setup = &campaign->plan->setups.at[0];
    for (uint32_t task = 0; task < campaign->tasks; task++)
        if (task / count % setup->shards + 1 == setup->shard)
            campaign->progress.total++;
        else
            bits_add(campaign->closed, task);
    return true;
}

static void describe_difference(const Row *row, const Setup *setup, unsigned parts, Text *why) {
    text_add(why, "this row was made with other options: ");
    setup_describe(&row->setup, parts, why);
    text_add(why, ", not ");
    setup_describe(setup, parts, why);
    text_add(why, "; resume with the same options, or choose another --out");
}

/* The setup of this campaign that made a row, but for its limits; or NONE with the reason. */
static uint32_t setup_of(const Campaign *campaign, const Row *row, Text *why) {
    const Setup *nearest = NULL;
    unsigned fewest = 0;
    for (uint32_t s = 0; s < campaign->plan->setups.len; s++) {
        unsigned parts = setup_differences(&campaign->plan->setups.at[s], &row->setup) &
                         ~(unsigned)SETUP_VERSION;
        if ((parts & ~(unsigned)SETUP_LIMITS) == 0)
            return s;
        if (nearest == NULL || __builtin_popcount(parts) < __builtin_popcount(fewest)) {
            nearest = &campaign->plan->setups.at[s];
            fewest = parts;
        }
    }
    describe_difference(row, nearest,
                        campaign->plan->retry ? fewest & ~(unsigned)SETUP_LIMITS : fewest, why);
    return NONE;
}

/* A file that was retried has rows with several limits, and is resumed with any of those. */
static void note_limits(Campaign *campaign, const Row *row, const Setup *setup) {
    unsigned parts = setup_differences(setup, &row->setup) & SETUP_LIMITS;
    campaign->same_limits |= parts == 0;
    if (parts == 0 || error_is_set(&campaign->other_limits))
        return;
    Text why = {0};
    describe_difference(row, setup, parts, &why);
    if (setup_wider_limits(setup, &row->setup))
        text_add(&why, "; --retry gives the undecided rows the new limit");
    error_in_file(&campaign->other_limits, campaign->plan->out, "%s", text_string(&why));
    campaign->other_limits.line = campaign->results.shape.row_line;
    campaign->other_limits.column = 1;
    text_free(&why);
}

/* Leaves the task open if higher limits may decide it. Its row stays until there is a new one. */
static bool will_retry(Campaign *campaign, uint32_t task, const Row *row, const Setup *setup) {
    Ending ending = row->measure.ending;
    if (!campaign->plan->retry || measure_answered(&row->measure) ||
        ending == ENDING_INAPPLICABLE || ending == ENDING_BAD_INPUT)
        return false;
    unsigned struck = ending == ENDING_TIME     ? SETUP_TIMEOUT
                      : ending == ENDING_MEMORY ? SETUP_MEMORY
                                                : 0U;
    if (!setup_wider_limits(setup, &row->setup) ||
        (setup_wider_limits(&row->setup, setup) & struck)) {
        campaign->as_tried++;
        return false;
    }
    campaign->replaced[task] = (uint32_t)campaign->results.shape.rows - campaign->stale.len;
    campaign->retried++;
    return true;
}

static uint32_t file_of(Campaign *campaign, const Row *row) {
    uint32_t file = listing_find(&campaign->listing, row->file);
    if (file != NONE)
        return file;
    Text path = {0};
    row_path_of_name(row->file, &path);
    file = listing_find(&campaign->listing, text_string(&path));
    campaign->strangers += file == NONE;
    campaign->lost += file == NONE && access(text_string(&path), F_OK) != 0;
    text_free(&path);
    return file;
}

/* A row with no digest is trusted, and so is one whose file cannot be read just now. */
static bool is_stale(const Campaign *campaign, uint32_t file, const Row *row) {
    Text path = {0};
    Digest digest;
    listing_path(&campaign->listing, file, &path);
    bool stale = row->digest[0] && file_digest(text_string(&path), &digest) &&
                 strcmp(digest.text, row->digest) != 0;
    text_free(&path);
    return stale;
}

/* A saved row is counted under today's name of its file and under today's version. */
static bool take_saved_row(void *context, const Row *row, Text *why) {
    Campaign *campaign = context;
    uint32_t setup = setup_of(campaign, row, why);
    if (setup == NONE)
        return false;
    note_limits(campaign, row, &campaign->plan->setups.at[setup]);
    uint32_t file = file_of(campaign, row), task = file * campaign->plan->setups.len + setup;
    bool unasked = campaign->plan->setups.at[setup].proofs && row->measure.ending == ENDING_EMPTY &&
                   row->measure.proof == PROOF_UNASKED;
    if (file != NONE && (unasked || is_stale(campaign, file, row))) {
        VEC_PUSH(campaign->stale, (uint32_t)campaign->results.shape.rows);
        return true;
    }
    campaign->other_version |= strcmp(row->setup.version, TABG_VERSION) != 0;
    if (file != NONE && (bits_has(campaign->closed, task) || campaign->replaced[task] ||
                         will_retry(campaign, task, row, &campaign->plan->setups.at[setup])))
        return true;
    Row counted = *row;
    counted.setup = campaign->plan->setups.at[setup];
    Text path = {0}, name = {0};
    if (file != NONE) {
        bits_add(campaign->closed, task);
        progress_count(&campaign->progress, &row->measure);
        listing_path(&campaign->listing, file, &path);
        row_name_of_path(text_string(&path), &name);
        counted.file = text_string(&name);
    }
    scores_add(&campaign->scores, &counted);
    text_free(&path);
    text_free(&name);
    return true;
}

static bool open_results(Campaign *campaign, Error *error) {
    const char *path = campaign->plan->out;
    bool resume = campaign->plan->resume;
    if (resume && (path == NULL || strcmp(path, "-") == 0))
        return error_set(error, ERROR_INPUT, "--%s needs the file to continue: --out FILE",
                         campaign->plan->retry ? "retry" : "resume");
    if (path == NULL)
        return true;
    if (!results_open(&campaign->results, path, resume ? take_saved_row : NULL, campaign, error))
        return false;
    if (!campaign->plan->retry && !campaign->same_limits && error_is_set(&campaign->other_limits)) {
        *error = campaign->other_limits;
        campaign->other_limits = (Error){0};
        return false;
    }
    if (campaign->lost > 0 && campaign->lost == campaign->results.shape.rows)
        return error_in_file(error, path,
                             "no file that its rows name is found from here; resume from the "
                             "folder where the batch began, or choose another --out");
    if (campaign->results.shape.rows)
        campaign->plan->note("%s: resuming with %u of %u done\n", path, campaign->progress.done,
                             campaign->progress.total);
    if (campaign->plan->retry)
        campaign->plan->note("%s: undecided rows to retry: %u\n", path, campaign->retried);
    if (campaign->as_tried)
        campaign->plan->note("%s: undecided rows kept, since they had these limits or more: %u\n",
                             path, campaign->as_tried);
    if (campaign->strangers)
        campaign->plan->note("%s: rows kept for files that are not in this batch: %llu\n", path,
                             (unsigned long long)campaign->strangers);
    if (campaign->other_version)
        campaign->plan->note("%s: warning: another version of tabg made some of its rows\n", path);
    const ResultsShape *shape = &campaign->results.shape;
    if (shape->cut_line)
        campaign->plan->note("%s:%u: the last row was cut short, and is made again\n", path,
                             shape->cut_line);
    if (shape->totals_line)
        campaign->plan->note(
            "%s:%u: warning: this looks like a row of totals, and is not counted\n", path,
            shape->totals_line);
    if (!results_prepare(&campaign->results, ids_span(&campaign->stale),
                         campaign->plan->setups.at[0].proofs != NULL, error))
        return false;
    if (campaign->stale.len)
        campaign->plan->note("%s: rows made again because their files have changed%s: %u\n", path,
                             campaign->plan->setups.at[0].proofs ? " or they lack proofs" : "",
                             campaign->stale.len);
    if (results_are_misnamed(&campaign->results))
        campaign->plan->note("%s: warning: the rows are written as JSON Lines; for a table, end "
                             "the name in .csv\n",
                             path);
    if (shape->foreign)
        campaign->plan->note("%s: converted to UTF-8\n", path);
    return true;
}

/* Gives an idle job the next task, if there is one. When the system has no more processes or files
 * to give, the task waits for another job to end. */
static bool start_next(Campaign *campaign, Job *job, Error *error) {
    while (campaign->next_task < campaign->tasks && bits_has(campaign->closed, campaign->next_task))
        campaign->next_task++;
    if (campaign->next_task == campaign->tasks)
        return true;
    uint32_t task = campaign->next_task, count = campaign->plan->setups.len;
    Text path = {0};
    listing_path(&campaign->listing, task / count, &path);
    bool started = job_start(job, text_string(&path), &campaign->plan->setups.at[task % count]);
    int cause = errno;
    job->task = task;
    text_free(&path);
    campaign->next_task += started;
    campaign->running += started;
    return campaign->running > 0 ||
           error_set(error, ERROR_INTERNAL, "cannot start a process: %s", strerror(cause));
}

/* Records a job's row if it has ended, and leaves it idle. */
static bool collect(Campaign *campaign, Job *job, Error *error) {
    Slice witness;
    json_t *fields = job_row(job, &witness);
    if (fields == NULL)
        return true;
    Row row;
    Text why = {0};
    bool fine =
        (row_from_fields(&row, fields, &why) ||
         error_set(error, ERROR_INTERNAL, "a row is malformed: %s", text_string(&why))) &&
        results_put(&campaign->results, campaign->replaced[job->task], fields, witness, error);
    if (fine) {
        size_t alarms = campaign->scores.alarms.len;
        scores_add(&campaign->scores, &row);
        progress_count(&campaign->progress, &row.measure);
        if (campaign->scores.alarms.len > alarms)
            campaign->plan->note("%s", campaign->scores.alarms.at + alarms);
    }
    text_free(&why);
    json_decref(fields);
    job_free(job);
    campaign->running--;
    if (witness.len > LARGE_WITNESS)
        malloc_trim(0); /* or every later job would inherit the memory, and be charged for it */
    return fine;
}

/* Returns false when it is interrupted or fails. */
static bool run_tasks(Campaign *campaign, uint32_t count, Error *error) {
    Job *jobs = NEW(Job, count);
    jobs_begin();
    progress_start(&campaign->progress, count, campaign->plan->setups.at[0].timeout);
    bool going = true;
    double watched = wall_seconds();
    while (going && (campaign->running > 0 || campaign->next_task < campaign->tasks)) {
        bool watch = wall_seconds() >= watched + WATCH_SECONDS;
        watched = watch ? wall_seconds() : watched;
        for (Job *job = jobs; going && job < jobs + count; job++) {
            going = (job->process == 0 || collect(campaign, job, error)) &&
                    (job->process != 0 || start_next(campaign, job, error));
            if (job->process && watch)
                job_watch(job);
        }
        progress_show(&campaign->progress, campaign->plan->progress);
        going = going && results_catch_up(&campaign->results, error) &&
                (campaign->running == 0 || jobs_wait(WATCH_SECONDS));
    }
    for (uint32_t i = 0; i < count; i++)
        job_free(&jobs[i]);
    free(jobs);
    return going;
}

Outcome campaign_run(const Plan *plan, Error *error) {
    Campaign campaign = {.plan = plan, .scores.by_instance = plan->setups.len > 1};
    for (uint32_t s = 0; s < plan->setups.len; s++)
        scores_configuration(&campaign.scores, &plan->setups.at[s]);
    bool whole = list_tasks(&campaign, error) && open_results(&campaign, error) &&
                 run_tasks(&campaign, plan->jobs, error);
    results_close(&campaign.results, error);
    listing_free(&campaign.listing);
    free(campaign.closed);
    free(campaign.replaced);
    error_clear(&campaign.other_limits);
    VEC_FREE(campaign.stale);
    return (Outcome){campaign.scores, campaign.progress.done, campaign.progress.total, whole};
}
