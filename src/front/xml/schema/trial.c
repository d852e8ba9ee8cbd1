#include "front/xml/schema/trial.h"

enum { MOST_FAULTS = 20 };

bool trial_shows_faults(const Trial *trial) {
    return trial->document->fault_lines.len < MOST_FAULTS;
}

void trial_fault(Trial *trial, uint32_t line, const char *format, ...) {
    Document *document = trial->document;
    if (trial_shows_faults(trial)) {
        Text message = {0};
        va_list arguments;
        va_start(arguments, format);
        text_vformat(&message, format, arguments);
        va_end(arguments);
        text_format(&document->faults, "%s:%u: ", trial->inputs.files.at[0].source.name, line);
        add_parser_message(&document->faults, message.at);
        text_add_char(&document->faults, '\n');
        text_free(&message);
    }
    VEC_PUSH(document->fault_lines, line);
}

void trial_close_faults(Trial *trial) {
    uint32_t count = trial->document->fault_lines.len;
    if (count > MOST_FAULTS)
        text_format(&trial->document->faults, "and %u more\n", count - MOST_FAULTS);
}

void trial_content_fault(Trial *trial, OpenElement *open, bool expects, const char *format, ...) {
    if (open->state == NONE)
        return;
    Text detail = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vformat(&detail, format, arguments);
    va_end(arguments);
    if (expects && trial_shows_faults(trial))
        content_expected(&trial->matcher, open->state, &detail);
    trial_fault(trial, trial_node(trial, open)->line,
                "`%s` has content that does not follow the %s: %s", trial_name(trial, open),
                trial->schema->is_xsd ? "schema" : "DTD", detail.at);
    text_free(&detail);
    open->state = NONE;
}

ContentStep trial_step(Trial *trial, XmlName name) {
    OpenElement *child = &VEC_LAST(trial->open), *parent = child - (trial->open.len > 1);
    ContentStep step = {NONE, NONE, NONE};
    if (parent == child || parent->state == NONE)
        return step;
    step = content_step(&trial->matcher, parent->state, name);
    trial->matcher.name = name;
    if (step.state == NONE)
        trial_content_fault(trial, parent, true, "`%s` on line %u cannot come there",
                            trial_name(trial, child), trial->line);
    parent->state = step.state;
    return step;
}

void trial_add_attribute(Trial *trial, XmlName name, const char *text, uint32_t values) {
    VEC_PUSH(trial->document->attributes,
             (DocumentAttribute){name, trial_string(trial, text), values});
    VEC_LAST(trial->document->elements).attribute_count++;
}
