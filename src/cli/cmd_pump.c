#include "cli/constructing.h"
#include "cli/limits.h"
#include "cli/pump_tables.h"
#include "cli/solving.h"
#include "syntax/write_instance.h"
#include "syntax/write_json.h"
#include "syntax/write_witness.h"

static const Option OPTIONS[] = {
    {"all", NULL, "pump, each time as far down as possible, until no pumping is left"},
    {"from", "HEIGHT", "pump this level (default: the highest that can be)"},
    {"to", "HEIGHT", "pump to this level (default: the nearest that will do)"},
    {"full", NULL, "print every level and every position of a large run"},
    {"dot", NULL, "draw the run before and after, for Graphviz"},
    {"json", NULL, "print the last run as an answer that `check` reads"},
    {"max-size", "N", "refuse a run of more positions than this (default: 10000000)"},
    {0},
};

typedef struct {
    const Args *args;
    const Instance *instance;
    PumpRequest request;
    SizeLimit limit;
    const Run *first, *last; /* accepting runs; `last` is `first` or `pumped` */
    Run pumped;
    Text story;  /* for the text output, after its first line */
    Text remark; /* on a constraint that pumping does not keep */
} Job;

static bool tells_story(const Job *job) {
    return !args_flag(job->args, "dot") && !args_flag(job->args, "json");
}

static bool read_request(const Args *args, PumpRequest *request, Error *error) {
    uint64_t from = 0, to = 0;
    bool all = args_flag(args, "all");
    if (!args_whole(args, "from", 2, NONE, &from, error) ||
        !args_whole(args, "to", 1, NONE, &to, error))
        return false;
    *request = (PumpRequest){(uint32_t)from, (uint32_t)to, all};
    if (args_flag(args, "json") && args_flag(args, "dot"))
        return error_set(error, ERROR_INPUT, "give --json or --dot, not both");
    if (all && (from || to))
        return error_set(error, ERROR_INPUT, "--all chooses its own levels; drop --from and --to");
    return from == 0 || to < from || error_set(error, ERROR_INPUT, "--to must be below --from");
}

static bool read_run(const Args *args, const Problem *problem, Witness *witness, Budget *budget,
                     Error *error) {
    if (problem->formula)
        return error_in_file(error, args->operands.at[0],
                             "a formula's model has no states to pump; `compile` it first");
    Source source;
    Text why = {0};
    if (source_read(&source, args->operands.at[1], error) &&
        !problem_check(problem, &source, witness, budget, &why, error))
        error_in_file(error, source.name, "this is not an accepting run: %s", text_string(&why));
    if (witness_is_counts(witness))
        error_in_file(error, source.name,
                      "this witness only counts rules, and pumping needs a run");
    text_free(&why);
    source_free(&source);
    return !error_is_set(error);
}

static void remark_on_constraint(Job *job) {
    const Constraint *constraint = &job->instance->constraint;
    uint32_t atom = pump_unkept_atom(constraint);
    if (atom == NONE)
        return;
    text_add(&job->remark,
             "The constraint is outside what pumping keeps, because of how it uses `");
    write_condition(&job->remark, constraint, atom, &job->instance->states);
    text_add(&job->remark, cond_is_natural(&constraint->conds.at[atom])
                               ? "`.\n`reduce` gives an automaton whose constraint it keeps.\n"
                               : "`.\n");
}

static void tell(Job *job, Levels *levels, const Pumping *pumping) {
    Text *out = &job->story;
    bool full = args_flag(job->args, "full");
    if (levels_height(levels) > 0) {
        text_add_char(out, '\n');
        write_level_tables(out, job->instance, levels, pumping, full);
    }
    text_add_char(out, '\n');
    if (pumping->outcome == PUMP_NONE) {
        text_format(out, "There is no pump-injection%s.\n",
                    job->request.from || job->request.to ? " for those levels" : "");
        return;
    }
    write_injection(out, levels, pumping, full);
    text_format(out, "\nThe pumped run, of height %u, ",
                levels_height(levels) - (pumping->from - pumping->to));
    if (pumping->outcome == PUMP_CHECKED)
        text_add(out, "passes the check:\n");
    else
        text_format(out, "fails the check (%s):\n", text_string(&pumping->fault));
    write_witness(out, job->instance, &(Witness){.run = pumping->run});
    if (pumping->outcome == PUMP_REFUSED && pumping->refused > 1)
        text_format(out, "The pumpings for %u other pairs of levels fail it too%s.\n",
                    pumping->refused - 1,
                    pumping->refused == MOST_REFUSED_PUMPINGS ? ", and no more were tried" : "");
}

/* Returns whether the last run was replaced by a pumped one. */
static bool pump_once(Job *job, Error *error) {
    Levels levels;
    Pumping pumping = pump_run(job->instance, job->last, job->request, &levels, &job->limit, error);
    if (!error_is_set(error) && tells_story(job))
        tell(job, &levels, &pumping);
    levels_free(&levels);
    bool pumped = pumping.outcome == PUMP_CHECKED && !error_is_set(error);
    if (pumped) {
        run_free(&job->pumped);
        job->pumped = pumping.run;
        job->last = &job->pumped;
        pumping.run = (Run){0};
    }
    pumping_free(&pumping);
    return pumped;
}

static void write_drawing(Text *out, const Job *job) {
    const char *const names[] = {"before", "after"};
    const Run *const runs[] = {job->first, job->last};
    text_add(out,
             "digraph pumping {\n  ordering=out;\n  fontname=Helvetica;\n"
             "  node [shape=box, style=rounded, fontname=Helvetica];\n  edge [arrowsize=0.6];\n");
    for (int i = 0; i < (runs[0] == runs[1] ? 1 : 2); i++) {
        text_format(out, "  subgraph cluster_%s {\n  label=\"%s\";\n", names[i],
                    runs[0] == runs[1] ? "unpumpable" : names[i]);
        write_run_dot(out, job->instance, runs[i], names[i]);
        text_add(out, "  }\n");
    }
    text_add(out, "}\n");
}

static void write_last_run(Text *out, const Job *job, uint32_t pumpings) {
    json_t *fields = answer_fields(job->args->operands.at[0],
                                   &(Answer){.verdict = VERDICT_NONEMPTY, .engine = "pump"}, false);
    json_object_del(fields, "seconds");
    json_object_set_new(fields, "pumpings", json_integer(pumpings));
    write_json_line(out, fields, job->instance, &(Witness){.run = *job->last});
    json_decref(fields);
}

static bool pump_and_tell(Job *job, Text *out, Error *error) {
    remark_on_constraint(job);
    uint32_t pumpings = 0;
    while ((pumpings == 0 || args_flag(job->args, "all")) && pump_once(job, error))
        pumpings++;
    if (error_is_set(error))
        return false;
    if (tells_story(job)) {
        text_format(out, "%s\n%s", pumpings ? "pumped" : "unpumpable", text_string(&job->remark));
        write_witness(out, job->instance, &(Witness){.run = *job->first});
        text_add(out, text_string(&job->story));
        return true;
    }
    if (job->remark.len)
        cli_note("%s", text_string(&job->remark));
    if (args_flag(job->args, "dot"))
        write_drawing(out, job);
    else
        write_last_run(out, job, pumpings);
    return true;
}

static int run(const Args *args) {
    Error error = {0};
    Budget budget;
    Problem problem = {0};
    Witness witness = {0};
    Text out = {0};
    Job job = {.args = args, .first = &witness.run, .last = &witness.run};
    bool fine = read_request(args, &job.request, &error) &&
                cli_size_limit(args, USUAL_POSITION_LIMIT, &budget, &job.limit, &error) &&
                cli_load(args, args->operands.at[0], &problem, &error) &&
                read_run(args, &problem, &witness, &budget, &error);
    job.instance = problem.instance;
    fine = fine && pump_and_tell(&job, &out, &error);
    run_free(&job.pumped);
    text_free(&job.story);
    text_free(&job.remark);
    witness_free(&witness);
    problem_free(&problem);
    if (fine)
        return cli_print(&out, EXIT_ANSWERED);
    return args_flag(args, "json") ? cli_fail_answer(args, args->operands.at[0], &error)
                                   : cli_fail_limited(&job.limit, &error);
}

const Command PUMP_COMMAND = {
    .name = "pump",
    .operands = "FILE ANSWER.json",
    .least_operands = 2,
    .most_operands = 2,
    .summary = "apply the paper's global pumping to the run of a saved answer",
    .description =
        "Prints `pumped` or `unpumpable`, the levels of the run with their multisets, a\n"
        "pump-injection and the pumped run, which it checks (section 5 of the paper).\n",
    .options = {OPTIONS, LIMIT_OPTIONS, READ_OPTIONS},
    .examples = "tabg member menu.tabg --term-file menu.term --json > answer.json\n"
                "tabg pump menu.tabg answer.json\n"
                "tabg pump menu.tabg answer.json --all --dot | dot -Tsvg > pumping.svg\n",
    .run = run,
};
