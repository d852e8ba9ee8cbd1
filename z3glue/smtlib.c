#include "z3glue/smtlib.h"

/* An expression is written in place down to this depth, which bounds the recursion here and in the
 * solvers' parsers. */
enum { MOST_DEPTH = 24, LINE_WIDTH = 100 };

typedef struct {
    uint8_t uses; /* 0, 1, or 2 for more */
    uint8_t depth;
    bool integer, named;
    bool scaled; /* it is multiplied by a number, which QF_LIA allows only for a variable */
} Note;

typedef struct {
    Text *out;
    const Formula *formula;
    Note *notes; /* by expression */
    size_t line_start;
} Printer;

static bool is_control(char c) {
    return (unsigned char)c < ' ' || c == '\x7f';
}

void smtlib_comment(Text *out, const char *lines) {
    while (*lines) {
        text_add(out, *lines == '\n' ? ";" : "; ");
        for (; *lines && *lines != '\n'; lines++)
            text_add_bytes(out, is_control(*lines) ? " " : lines, 1);
        text_add_char(out, '\n');
        lines += *lines == '\n';
    }
}

/* Different names give different symbols. Each has a space or a percent sign, so none is a word of
 * the language or the name of a definition. */
void smtlib_symbol(Text *out, const char *name) {
    text_add_char(out, '|');
    for (const char *at = name; *at; at++) {
        bool reserved = at == name && strchr("@.", *at);
        if (reserved || is_control(*at) || strchr("|\\%", *at))
            text_format(out, "%%%02X", (unsigned char)*at);
        else
            text_add_char(out, *at);
    }
    text_add(out, strchr(name, ' ') ? "|" : "%|");
}

static void count_use(Note *note) {
    note->uses = (uint8_t)MIN(note->uses + 1, 2);
}

static void count_uses(const Formula *formula, Note *notes) {
    for (uint32_t i = 0; i < formula->assertions.len; i++)
        count_use(&notes[formula->assertions.at[i].expr]);
    for (Expr expr = formula_size(formula); expr-- > 0;) {
        Span parts = expr_parts(formula, expr);
        for (uint32_t i = 0; notes[expr].uses && i < parts.len; i++)
            count_use(&notes[parts.at[i]]);
        if (notes[expr].uses && expr_op(formula, expr) == OP_PRODUCT &&
            expr_op(formula, parts.at[0]) == OP_NUMBER)
            notes[parts.at[1]].scaled = expr_op(formula, parts.at[1]) != OP_INT;
    }
}

/* A shared negation, or a comparison of two leaves, reads better in place than by a name. */
static void choose_names(const Formula *formula, Note *notes) {
    for (Expr expr = 0; expr < formula_size(formula); expr++) {
        Op op = expr_op(formula, expr);
        Span parts = expr_parts(formula, expr);
        Note *note = &notes[expr];
        note->integer = op == OP_INT || op == OP_NUMBER || op == OP_SUM || op == OP_PRODUCT ||
                        (op == OP_ITE && notes[parts.at[1]].integer);
        for (uint32_t i = 0; i < parts.len; i++)
            note->depth = (uint8_t)MAX(note->depth, notes[parts.at[i]].depth + 1);
        bool plain = note->depth == 0 || (note->depth == 1 && (op == OP_LE || op == OP_NOT));
        if (op == OP_NOT && note->depth == 2)
            plain = expr_op(formula, parts.at[0]) == OP_LE;
        note->named =
            note->uses && (note->scaled || note->depth >= MOST_DEPTH || (note->uses > 1 && !plain));
        note->depth = note->named ? 0 : note->depth;
    }
}

static const char *logic_of(const Formula *formula, const Note *notes) {
    const char *logic = "QF_UF";
    for (Expr expr = 0; expr < formula_size(formula); expr++) {
        Op op = expr_op(formula, expr);
        if (notes[expr].uses == 0)
            continue;
        if (op == OP_PRODUCT && expr_op(formula, expr_parts(formula, expr).at[0]) != OP_NUMBER)
            return "QF_NIA";
        if (notes[expr].integer || op == OP_AT_MOST)
            logic = "QF_LIA";
    }
    return logic;
}

static void end_line(Printer *printer, const char *last) {
    text_format(printer->out, "%s\n", last);
    printer->line_start = printer->out->len;
}

static void write_body(Printer *printer, Expr expr);

static void write_part(Printer *printer, Expr expr) {
    if (printer->out->len - printer->line_start > LINE_WIDTH) {
        end_line(printer, "");
        text_add(printer->out, " ");
    }
    text_add(printer->out, " ");
    if (printer->notes[expr].named)
        text_format(printer->out, "$%u", expr);
    else
        write_body(printer, expr);
}

/* The standard has no cardinality constraint. */
static void write_at_most(Printer *printer, Span parts, uint32_t most) {
    text_add(printer->out, parts.len > 1 ? "(<= (+" : "(<=");
    for (uint32_t i = 0; i < parts.len; i++) {
        text_add(printer->out, " (ite");
        write_part(printer, parts.at[i]);
        text_add(printer->out, " 1 0)");
    }
    text_format(printer->out, "%s %u)", parts.len > 1 ? ")" : "", most);
}

static void write_body(Printer *printer, Expr expr) {
    static const char *const WORDS[OP_AT_MOST] = {
        [OP_FALSE] = "false", [OP_TRUE] = "true", [OP_NOT] = "not", [OP_AND] = "and",
        [OP_OR] = "or",       [OP_EQ] = "=",      [OP_LE] = "<=",   [OP_ITE] = "ite",
        [OP_SUM] = "+",       [OP_PRODUCT] = "*"};
    const Formula *formula = printer->formula;
    Op op = expr_op(formula, expr);
    Span parts = expr_parts(formula, expr);
    if (op == OP_BOOL || op == OP_INT) {
        smtlib_symbol(printer->out, names_get(&formula->names, expr_datum(formula, expr)));
    } else if (op == OP_NUMBER) {
        const char *digits = names_get(&formula->numerals, expr_datum(formula, expr));
        text_format(printer->out, *digits == '-' ? "(- %s)" : "%s", digits + (*digits == '-'));
    } else if (op == OP_AT_MOST) {
        write_at_most(printer, parts, expr_datum(formula, expr));
    } else if (parts.len == 0) {
        text_add(printer->out, WORDS[op]);
    } else {
        text_format(printer->out, "(%s", WORDS[op]);
        for (uint32_t i = 0; i < parts.len; i++)
            write_part(printer, parts.at[i]);
        text_add(printer->out, ")");
    }
}

/* Declares a variable or defines a named expression, if it is either. */
static void introduce(Printer *printer, Expr expr) {
    Op op = expr_op(printer->formula, expr);
    const char *sort = printer->notes[expr].integer ? "Int" : "Bool";
    if ((op == OP_BOOL || op == OP_INT) && printer->notes[expr].uses) {
        text_add(printer->out, "(declare-const ");
        write_body(printer, expr);
        text_format(printer->out, " %s", sort);
        end_line(printer, ")");
    } else if (printer->notes[expr].scaled) {
        text_format(printer->out, "(declare-const $%u Int", expr);
        end_line(printer, ")");
        text_format(printer->out, "(assert (= $%u ", expr);
        write_body(printer, expr);
        end_line(printer, "))");
    } else if (printer->notes[expr].named) {
        text_format(printer->out, "(define-fun $%u () %s ", expr, sort);
        write_body(printer, expr);
        end_line(printer, ")");
    }
}

void smtlib_write(Text *out, const Formula *formula, ScriptStyle style) {
    static const char *const STATUS[] = {
        [SMT_UNKNOWN] = "unknown", [SMT_UNSAT] = "unsat", [SMT_SAT] = "sat"};
    Printer printer = {.out = out, .formula = formula, .notes = NEW(Note, formula_size(formula))};
    count_uses(formula, printer.notes);
    choose_names(formula, printer.notes);
    text_format(out, "(set-info :smt-lib-version 2.6)\n%s(set-logic %s)\n",
                style.get_model ? "(set-option :produce-models true)\n" : "",
                logic_of(formula, printer.notes));
    if (style.status != SMT_UNKNOWN || style.always_status)
        text_format(out, "(set-info :status %s)\n", STATUS[style.status]);
    Expr introduced = 0;
    for (uint32_t i = 0; i < formula->assertions.len; i++) {
        Assertion assertion = formula->assertions.at[i];
        if (assertion.comment) {
            end_line(&printer, "");
            smtlib_comment(out, assertion.comment);
        }
        printer.line_start = out->len;
        while (introduced <= assertion.expr)
            introduce(&printer, introduced++);
        text_add(out, "(assert");
        write_part(&printer, assertion.expr);
        end_line(&printer, ")");
    }
    text_format(out, "\n(check-sat)\n%s(exit)\n", style.get_model ? "(get-model)\n" : "");
    free(printer.notes);
}
