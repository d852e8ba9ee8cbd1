#include "solve/export.h"

#include "automata/trim.h"
#include "encode/bounded/by_nodes.h"
#include "encode/counting/relaxation.h"
#include "encode/parikh/arithmetic.h"
#include "solve/node_estimate.h"
#include "solve/readback.h"
#include "tabg.h"
#include "transform/curry/curry.h"
#include "z3glue/smtlib.h"

static const char *const NAMES[EXPORT_KINDS] = {"auto", "depth", "flow", "counting", "bounded"};

typedef struct {
    ExportEncoding encoding;
    Formula formula;
    bool sat_proves, unsat_proves; /* nonempty; empty */
    Text about;                    /* whole lines */
    uint32_t nodes;                /* of `bounded` */
    Readback *readback;            /* is given the finished formula; or NULL */
    Curried curried;
} Script;

bool export_encoding_named(const char *name, ExportEncoding *encoding, Error *error) {
    for (*encoding = EXPORT_AUTO; *encoding < EXPORT_KINDS; (*encoding)++)
        if (strcmp(name, NAMES[*encoding]) == 0)
            return true;
    return error_set(error, ERROR_INPUT,
                     "%s `%s`; the encodings to export are depth, flow, counting and bounded",
                     encoding_named(name) == ENCODING_KINDS ? "there is no encoding"
                                                            : "only `solve` takes the encoding",
                     name);
}

static bool encode_parikh(Script *script, const Instance *trimmed, Error *error) {
    Profile profile = profile_of(trimmed);
    if (profile_compares_terms(&profile))
        return error_set(error, ERROR_INPUT,
                         "the encoding `%s` only counts positions, and cannot express %s; use "
                         "`counting` (unsat means empty) or `bounded` (sat means nonempty)",
                         NAMES[script->encoding],
                         profile.equal       ? "~"
                         : profile.different ? "!~"
                         : profile.tests     ? "tests between brothers"
                                             : "||S||");
    Flow flow = parikh_encode(&script->formula, trimmed,
                              script->encoding == EXPORT_FLOW ? ENCODING_FLOW : ENCODING_DEPTH);
    if (script->readback)
        readback_flow(script->readback, &flow);
    flow_free(&flow);
    script->sat_proves = script->unsat_proves = true;
    text_add(&script->about, "A model says how often an accepting run uses each rule.\n");
    return true;
}

static bool encode_counting(Script *script, const Instance *trimmed, Budget *budget, Error *error) {
    if (script->readback)
        return error_set(error, ERROR_INPUT,
                         "a model of the encoding `counting` proves nothing; export with "
                         "--encoding bounded to get a witness");
    script->unsat_proves = true;
    text_add(&script->about, "The formula counts the positions and the different subterms of an "
                             "accepting run.\n");
    return counting_encode(&script->formula, trimmed, budget) || budget_error(budget, error);
}

/* A default that would make the formula too large gives way to a small one, and the header says so.
 */
static bool encode_bounded(Script *script, const Instance *trimmed, uint32_t asked, Budget *budget,
                           Error *error) {
    script->sat_proves = true;
    uint64_t needed = asked ? 0 : estimated_nodes(trimmed, budget);
    uint32_t nodes = 0;
    Error refusal = {0};
    ShapeViewer reader = {readback_shape, script->readback};
    const ShapeViewer *viewer = script->readback ? &reader : NULL;
    bool done = needed > 0 && needed <= MOST_EXPORTED_NODES &&
                bounded_encode(&script->formula, trimmed, (uint32_t)needed, &nodes,
                               &script->unsat_proves, viewer, budget, &refusal);
    error_clear(&refusal);
    if (!done) {
        formula_free(&script->formula);
        script->formula = formula_new();
        nodes = asked;
        done = bounded_encode(&script->formula, trimmed, 0, &nodes, &script->unsat_proves, viewer,
                              budget, error);
    }
    script->nodes = nodes;
    if (needed > nodes && !script->unsat_proves)
        text_format(&script->about,
                    "The counts may need up to %llu nodes, which are too many to export.\n",
                    (unsigned long long)needed);
    text_format(&script->about,
                "A model is an accepting run with at most %u different nodes%s.\n"
                "The nodes in a state q are called q#0, q#1 and so on.\n",
                nodes, script->unsat_proves ? ", and no witness has more" : "");
    return done;
}

static bool encode(Script *script, const Instance *trimmed, uint32_t nodes, Budget *budget,
                   Error *error) {
    Profile profile = profile_of(trimmed);
    if (script->encoding == EXPORT_AUTO)
        script->encoding = profile_compares_terms(&profile) ? EXPORT_COUNTING : EXPORT_DEPTH;
    if (trimmed->automaton.rules.len == 0) {
        script->sat_proves = script->unsat_proves = true;
        formula_comment(&script->formula, "Trimming leaves no rule that a witness could use.");
        formula_assert(&script->formula, EXPR_FALSE);
        return true;
    }
    if (script->encoding == EXPORT_COUNTING)
        return encode_counting(script, trimmed, budget, error);
    if (script->encoding == EXPORT_BOUNDED)
        return encode_bounded(script, trimmed, nodes, budget, error);
    return encode_parikh(script, trimmed, error);
}

static void write_script(Text *out, const Script *script, const char *name,
                         const ExportOptions *options) {
    Text header = {0};
    text_format(&header, "Exported by tabg " TABG_VERSION " from the automaton %.*s.\n",
                (int)strcspn(name, "\n"), name);
    text_format(&header, "Encoding: %s\nMeaning: %s\n%s", NAMES[script->encoding],
                !script->sat_proves     ? "unsat means empty; sat proves nothing"
                : !script->unsat_proves ? "sat means nonempty; unsat proves nothing"
                                        : "exact; sat means nonempty, and unsat means empty",
                text_string(&script->about));
    if (script->sat_proves) {
        text_format(
            &header, "%sRead a model back with: tabg export FILE --encoding %s",
            options->get_model ? "" : "With --get-model, the script asks the solver for a model.\n",
            NAMES[script->encoding]);
        if (script->nodes)
            text_format(&header, " --nodes %u", script->nodes);
        text_add(&header, " --model MODEL\n");
    }
    smtlib_comment(out, text_string(&header));
    text_free(&header);
    /* If unsat would prove it empty, a nonempty instance is sat; and the other way round. */
    SmtResult status = options->expected == VERDICT_NONEMPTY && script->unsat_proves ? SMT_SAT
                       : options->expected == VERDICT_EMPTY && script->sat_proves    ? SMT_UNSAT
                                                                                     : SMT_UNKNOWN;
    smtlib_write(out, &script->formula,
                 (ScriptStyle){status, options->always_status, options->get_model});
}

bool export_options_agree(const ExportOptions *options, Error *error) {
    if (options->nodes && options->encoding != EXPORT_BOUNDED)
        return error_set(error, ERROR_INPUT, "only the encoding `bounded` takes a number of nodes");
    return options->nodes <= MOST_EXPORTED_NODES ||
           error_set(error, ERROR_INPUT, "the nodes can be at most %d", MOST_EXPORTED_NODES);
}

/* Call script_free whatever the result. */
static bool script_make(Script *script, const Instance *instance, const ExportOptions *options,
                        Budget *budget, Error *error) {
    script->encoding = options->encoding;
    script->formula = formula_new();
    if (!export_options_agree(options, error))
        return false;
    Instance *trimmed = NULL;
    if (!instance->unranked || curry(&script->curried, instance, budget))
        trimmed = instance_trimmed(instance->unranked ? script->curried.ranked : instance);
    if (instance->unranked)
        text_add(&script->about, "Runs are those of the curried automaton.\n");
    bool done = trimmed && encode(script, trimmed, options->nodes, budget, error);
    instance_free(trimmed);
    return budget_check(budget) ? budget_error(budget, error) : done;
}

static void script_free(Script *script) {
    curried_free(&script->curried);
    formula_free(&script->formula);
    text_free(&script->about);
}

bool export_instance(Text *out, const Instance *instance, const ExportOptions *options,
                     Budget *budget, Error *error) {
    Script script = {0};
    bool done = script_make(&script, instance, options, budget, error);
    if (done)
        write_script(out, &script, instance->name, options);
    script_free(&script);
    return done;
}

bool export_read_model(const Instance *instance, const ExportOptions *options, const Source *model,
                       Budget *budget, Answer *answer, Error *error) {
    Readback readback = {.source = model, .budget = budget, .answer = answer, .error = error};
    Script script = {.readback = &readback};
    bool read = read_solver_model(model, &readback.model, error) &&
                script_make(&script, instance, options, budget, error) &&
                answer->verdict == VERDICT_NONEMPTY;
    if (read) {
        readback_check(&readback, instance, &script.curried);
        answer->engine = "model";
        answer->formula_size = formula_size(&script.formula);
    }
    script_free(&script);
    solver_model_free(&readback.model);
    return read;
}
