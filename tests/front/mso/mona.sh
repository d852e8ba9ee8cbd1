# shellcheck shell=bash
# Formulas in MONA's WS2S. The positions of the term are a set T of the infinite binary tree, and
# each symbol is a set. An unranked node has its first child on the left and its next brother on
# the right. Set variables must be called X1, Y1 and so on, and position variables x1, y1, ...

# Prints the declarations for the ranked symbols a:0 b:0 g:1 f:2, or with `unranked` for a b g f.
mona_terms() {
    cat <<'END'
ws2s;
var2 T, La, Lb, Lg, Lf;
pred has(var1 p) = p in T;
pred labelled() = T = La union Lb union Lg union Lf & empty(La inter Lb) & empty(Lg inter Lf)
    & empty((La union Lb) inter (Lg union Lf));
pred closed() = root in T & all1 p: (has(p.0) | has(p.1)) => has(p);
pred isroot(var1 p) = p = root;
pred leaf(var1 p) = ~has(p.0);
pred S1(var1 p, var1 q) = q = p.0;
END
    if [ "$1" = unranked ]; then
        cat <<'END'
pred term() = labelled & closed & ~has(root.1);
pred S2(var1 p, var1 q) = q = p.01;
pred next(var1 p, var1 q) = q = p.1;
pred child(var1 p, var1 q) = all2 R: (p.0 in R & all1 r: (r in R & has(r.1)) => r.1 in R) => q in R;
END
    else
        cat <<'END'
pred term() = labelled & closed
    & all1 p: (has(p.0) <=> p in Lg union Lf) & (has(p.1) <=> p in Lf);
pred S2(var1 p, var1 q) = q = p.1;
pred next(var1 p, var1 q) = ex1 r: p = r.0 & q = r.1;
pred child(var1 p, var1 q) = q = p.0 | q = p.1;
END
    fi
}

# Translates the formula on standard input. Each quantifier must bind one variable.
mona_formula() {
    sed -E 's/\band\b/\&/g; s/\bor\b/|/g; s/\bnot\b/~/g; s/!=/~=/g; s/\broot\(/isroot(/g
        s/label\(([a-z0-9]+),([a-z])\)/(\1 in L\2)/g
        s/\b(ex1|all1) ([a-z0-9]+):/\1 \2 where \2 in T:/g'
}

# Reads what MONA printed, and prints the verdict as tabg would.
mona_verdict() {
    awk '/^Formula is unsatisfiable/ { verdict = "empty" }
        /^A satisfying example/ { verdict = "nonempty" }
        END { print verdict ? verdict : "error" }'
}
