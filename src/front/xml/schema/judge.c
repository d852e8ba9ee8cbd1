#include "front/xml/schema/judge.h"

#include "front/xml/schema/judge_dtd.h"
#include "front/xml/schema/judge_keys.h"
#include "front/xml/schema/judge_xsd.h"

/* Who tests what, for an XML Schema. */
typedef enum {
    PASS_ALONE,    /* Xerces only parses */
    PASS_FULL,     /* it validates, but for the identity constraints */
    PASS_ITS_KEYS, /* it tests those too */
} Pass;

/* Within these, Xerces tests identity constraints in a fraction of a second. */
enum { SMALL_DEPTH = 40, SMALL_ELEMENTS = 20000, SMALL_PRODUCT = 1000000 };

/* What another file brings in has the line of the reference to it. */
static void move_to(Trial *t, GluePlace place) {
    if (place.file == 0 && place.line > 0)
        t->line = place.line;
}

static void end_text(Trial *t) {
    if (t->text.len > 0 && t->open.len > 0) {
        const OpenElement *open = &VEC_LAST(t->open);
        uint32_t text = names_add_bytes(&t->document->strings, t->text.at, t->text.len);
        if (open->last_child == NONE)
            trial_node(t, open)->text = text;
        else
            t->document->elements.at[open->last_child].tail = text;
    }
    text_clear(&t->text);
}

static bool start(Trial *t, const GlueEvent *event) {
    Document *document = t->document;
    GluePlace place = inputs_markup_start(&t->inputs, event->place);
    if (t->open.len >= DOCUMENT_DEPTH_LIMIT)
        return inputs_error(&t->inputs, place, t->inputs.error,
                            "elements are nested deeper than the limit of %d",
                            DOCUMENT_DEPTH_LIMIT);
    move_to(t, place);
    end_text(t);
    uint32_t node = document->elements.len;
    VEC_PUSH(document->elements,
             (DocumentElement){.parent = t->open.len ? VEC_LAST(t->open).node : NONE,
                               .line = t->line,
                               .first_attribute = document->attributes.len,
                               .values = NONE});
    if (t->open.len > 0)
        VEC_LAST(t->open).last_child = node;
    VEC_PUSH(t->open, (OpenElement){node, NONE, NONE, NONE, NONE, t->bindings.shadowed.len, false});
    (t->schema->is_xsd ? xsd_start : dtd_start)(t, event);
    OpenElement *open = &VEC_LAST(t->open);
    if (open->type != NONE)
        open->state = content_start(&t->matcher, document->elements.at[node].nil
                                                     ? NONE
                                                     : t->schema->types.at[open->type].particle);
    size_t bytes = 0;
    for (uint32_t i = 1; i < event->attributes.len; i += 2)
        bytes += strlen(event->attributes.at[i]);
    return inputs_count_text(&t->inputs, bytes, place);
}

static void test_end(Trial *t) {
    OpenElement *open = &VEC_LAST(t->open);
    t->matcher.name = (XmlName){NONE, NONE};
    if (open->state != NONE && !content_may_end(&t->matcher, open->state))
        trial_content_fault(t, open, true, "it ends too early");
}

static void end(Trial *t) {
    end_text(t);
    test_end(t);
    if (t->schema->is_xsd)
        xsd_end(t);
    bindings_undo(&t->bindings, VEC_POP(t->open).mark);
}

static bool hear_entity(Trial *t, const GlueEvent *event) {
    t->has_outside |= event->parameter && event->system_id;
    if (!event->parameter && names_add(&t->own_entities, event->name) == t->is_unparsed.len)
        VEC_PUSH(t->is_unparsed, event->notation != NULL);
    return inputs_count_text(&t->inputs, event->text ? strlen(event->text) : 0, event->place);
}

static bool hear_problem(Trial *t, const GlueEvent *event) {
    move_to(t, event->place);
    switch (event->problem) {
    case PROBLEM_CONTENT: /* its message spells out the whole model */
        if (t->open.len > 0)
            test_end(t);
        if (t->document->fault_lines.len == 0)
            trial_fault(t, t->line, "%s", event->text);
        return true;
    case PROBLEM_DOUBTFUL:
        return true;
    case PROBLEM_INVALID:
    case PROBLEM_DECLARATION:
        trial_fault(t, t->line, "%s", event->text);
        return true;
    case PROBLEM_UNDECLARED_ENTITY:
        if (t->passed_over)
            return inputs_error(&t->inputs, event->place, t->inputs.error,
                                "%s, and tabg opens no file that only the checked document names",
                                event->text);
        if (!t->has_outside || t->standalone || t->schema->is_xsd)
            return inputs_problem(&t->inputs, event, false);
        trial_fault(t, t->line, "%s", event->text);
        return false;
    case PROBLEM_UNBOUND_PREFIX:
    case PROBLEM_STANDALONE:
        trial_fault(t, t->line, "%s", event->text);
        return false;
    default:
        return inputs_problem(&t->inputs, event, false);
    }
}

static bool hear(void *context, const GlueEvent *event) {
    Trial *t = context;
    if (budget_spent(t->inputs.budget))
        return false;
    switch (event->kind) {
    case EVENT_STANDALONE:
        t->standalone = true;
        return true;
    case EVENT_DOCTYPE:
        t->has_outside |= event->system_id != NULL;
        return true;
    case EVENT_ENTITY:
        return hear_entity(t, event);
    case EVENT_START:
        return start(t, event);
    case EVENT_END:
        end(t);
        return true;
    case EVENT_PROBLEM:
        return hear_problem(t, event);
    case EVENT_TEXT:
    case EVENT_CDATA:
        text_add(&t->text, event->text);
        break;
    case EVENT_REFERENCE:
        move_to(t, event->place);
        if (!inputs_count_text(&t->inputs,
                               event->text ? strlen(event->text)
                                           : inputs_get(&t->inputs, event->place.file).size,
                               event->place))
            return false;
        break;
    case EVENT_REMARK:
        break;
    default:
        return true;
    }
    if (!t->schema->is_xsd && t->open.len > 0)
        dtd_content(t, event);
    return true;
}

/* Before the root a file holds only declarations, and the document may not need them. */
static bool open_file(void *context, const GlueRequest *request, GlueInput *input) {
    Trial *t = context;
    move_to(t, request->place);
    Found found;
    bool readable = inputs_find(&t->inputs, request, &found) &&
                    names_find(&t->schema->validator->readable, found.real) != NONE;
    uint32_t file = readable ? inputs_add(&t->inputs, &found, request->place) : NONE;
    found_free(&found);
    if (file != NONE)
        *input = inputs_get(&t->inputs, file);
    t->passed_over |= !readable;
    if (readable || t->document->elements.len == 0)
        return !error_is_set(t->inputs.error);
    return inputs_error(&t->inputs, request->place, t->inputs.error,
                        "cannot load `%s`: for a checked document, tabg opens only the local files "
                        "that the schema names and may read",
                        request->system_id);
}

static bool parse(Trial *t, Pass pass) {
    const Validator *validator = t->schema->validator;
    GlueInput input = inputs_get(&t->inputs, 0);
    uint32_t count = strchr(input.bytes, '&') ? validator->entities.len : 0;
    GlueEntity *entities = NEW(GlueEntity, count);
    /* Without a DOCTYPE, `standalone` has nothing to deny. */
    bool has_doctype = count > 0 && strstr(input.bytes, "<!DOCTYPE");
    for (uint32_t i = 0; i < count; i++) {
        entities[i] = validator->entities.at[i];
        entities[i].outside &= has_doctype;
    }
    GlueParse how = {PARSE_DOCUMENT, pass == PASS_ALONE ? NULL : validator->grammar, entities,
                     count, pass == PASS_ITS_KEYS};
    GlueClient client = inputs_client(&t->inputs, t, hear, open_file);
    GlueOutcome outcome = validator->glue->parse(&how, input, &client);
    free(entities);
    if (outcome == OUTCOME_DONE && !t->schema->is_xsd)
        dtd_finish(t);
    if (outcome == OUTCOME_DONE && pass == PASS_FULL && t->schema->identities.len > 0 &&
        t->document->fault_lines.len == 0)
        keys_test(t);
    return inputs_outcome(&t->inputs, outcome);
}

static void add_flaw(Document *document, const Error *flaw) {
    text_format(&document->faults, "%s:%u: %s\n", flaw->file, flaw->line, flaw->message);
    VEC_PUSH(document->fault_lines, 0);
}

static Source source_of(const char *name, const char *bytes, size_t size) {
    Source source = {.name = mem_string(name)};
    text_add_bytes(&source.text, bytes, size);
    return source;
}

/* Takes the source over. */
static bool judge(const Schema *schema, Source *source, bool may_be_holder, Pass pass,
                  Document *document, Budget *budget, Error *error) {
    const Validator *validator = schema->validator;
    Trial t = {.schema = schema,
               .document = document,
               .inputs = {.glue = validator->glue, .budget = budget, .error = error},
               .matcher = content_matcher(schema, budget),
               .given_on = mem_nones(schema->attributes.len),
               .line = 1};
    trial_string(&t, "");
    if (error_is_set(&schema->flaw))
        add_flaw(document, &schema->flaw);
    bool fine = inputs_start(&t.inputs, source, false);
    t.is_holder = may_be_holder && validator->holder &&
                  strcmp(validator->holder, names_get(&t.inputs.paths, 0)) == 0;
    fine = fine && parse(&t, pass);
    trial_close_faults(&t);
    inputs_free(&t.inputs);
    content_matcher_free(&t.matcher);
    bindings_free(&t.bindings);
    VEC_FREE(t.open);
    VEC_FREE(t.facts);
    text_free(&t.text);
    text_free(&t.scratch);
    names_free(&t.own_entities);
    VEC_FREE(t.is_unparsed);
    table_free(&t.ids);
    VEC_FREE(t.references);
    free(t.given_on);
    return fine && document->fault_lines.len == 0;
}

static bool is_small(const Schema *schema, const Document *document) {
    uint32_t count = document->elements.len;
    if (count > SMALL_ELEMENTS || (uint64_t)count * schema->identities.len > SMALL_PRODUCT)
        return false;
    for (uint32_t node = 0; node < count; node++) {
        uint32_t depth = 0;
        for (uint32_t above = node; above != NONE; above = document->elements.at[above].parent)
            if (++depth > SMALL_DEPTH)
                return false;
    }
    return true;
}

bool schema_judge(const Schema *schema, const char *name, const char *bytes, size_t size,
                  Document *document, Budget *budget, Error *error) {
    Source source = source_of(name, bytes, size);
    if (!judge(schema, &source, false, PASS_FULL, document, budget, error))
        return false;
    if (schema->identities.len == 0 || !is_small(schema, document))
        return true;
    /* Other validators share some of the ways in which Xerces departs from the specification, and
     * a sample should pass them too. */
    document_free(document);
    source = source_of(name, bytes, size);
    return judge(schema, &source, false, PASS_ITS_KEYS, document, budget, error);
}

bool schema_judge_file(const Schema *schema, const char *path, Document *document, Budget *budget,
                       Error *error) {
    const Source *kept = &schema->validator->standard_input;
    Source source;
    if (kept->name && schema->validator->holder && strcmp(path, "-") == 0) {
        source = source_of(kept->name, text_string(&kept->text), kept->text.len);
    } else if (!source_read_bytes(&source, path, error)) {
        source_free(&source);
        return false;
    }
    /* Xerces cannot be stopped while it backtracks, as it does most on a wrong value. */
    if (schema->validator->any_doubt & DOUBT_SLOW) {
        Source copy = source_of(source.name, text_string(&source.text), source.text.len);
        if (!judge(schema, &copy, true, PASS_ALONE, document, budget, error)) {
            source_free(&source);
            return false;
        }
        document_free(document);
    }
    return judge(schema, &source, true, PASS_FULL, document, budget, error);
}

void document_free(Document *document) {
    names_free(&document->strings);
    VEC_FREE(document->elements);
    VEC_FREE(document->attributes);
    text_free(&document->faults);
    VEC_FREE(document->fault_lines);
}
