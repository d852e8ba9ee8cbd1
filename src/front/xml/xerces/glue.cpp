/* The table of glue.h. Components come from Xerces' grammars and not from its XSModel, which is a
 * second copy of them that merges facets and loses the order of declarations. */
#include "front/xml/xerces/glue.h"

#include "front/xml/xerces/catalog.h"
#include "front/xml/xerces/resources.h"
#include "tabg.h"

#include <algorithm>
#include <deque>
#include <memory>
#include <mutex>
#include <string>
#include <unordered_set>
#include <vector>
#include <xercesc/framework/MemBufInputSource.hpp>
#include <xercesc/framework/XMLGrammarPoolImpl.hpp>
#include <xercesc/framework/XMLValidityCodes.hpp>
#include <xercesc/framework/psvi/XSAnnotation.hpp>
#include <xercesc/internal/XMLScanner.hpp>
#include <xercesc/parsers/SAXParser.hpp>
#include <xercesc/util/OutOfMemoryException.hpp>
#include <xercesc/util/TransService.hpp>
#include <xercesc/util/XMLNetAccessor.hpp>
#include <xercesc/util/XMLResourceIdentifier.hpp>
#include <xercesc/validators/common/ContentSpecNode.hpp>
#include <xercesc/validators/datatype/UnionDatatypeValidator.hpp>
#include <xercesc/validators/schema/SchemaGrammar.hpp>
#include <xercesc/validators/schema/SchemaSymbols.hpp>
#include <xercesc/validators/schema/identity/IC_Field.hpp>
#include <xercesc/validators/schema/identity/IC_KeyRef.hpp>
#include <xercesc/validators/schema/identity/IC_Selector.hpp>
#include <xercesc/validators/schema/identity/XercesXPath.hpp>

using namespace xercesc;

namespace {

/* Keeps what is handed to C. */
class Store {
    std::deque<std::string> texts;
    std::vector<std::shared_ptr<void>> lists;

  public:
    const char *text(const XMLCh *wide, size_t length) {
        std::string &out = texts.emplace_back();
        for (size_t i = 0; i < length; i++) {
            uint32_t code = wide[i];
            if (code >> 10 == 0x36 && i + 1 < length)
                code = 0x10000 + ((code & 0x3ff) << 10) + (wide[++i] & 0x3ffU);
            int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
            out += char(more ? 0xff80U >> more | code >> 6 * more : code);
            while (more-- > 0)
                out += char(0x80 | (code >> 6 * more & 0x3f));
        }
        return out.c_str();
    }
    const char *text(const XMLCh *wide) {
        return text(wide, XMLString::stringLen(wide));
    }
    const char *if_any(const XMLCh *wide) {
        return wide && *wide ? text(wide) : nullptr;
    }
    template <class List, class Item> List list(std::vector<Item> items) {
        auto kept = std::make_shared<std::vector<Item>>(std::move(items));
        lists.push_back(kept);
        return {kept->data(), uint32_t(kept->size())};
    }
    void clear() {
        texts.clear();
        lists.clear();
    }
};

struct Stop {};

/* One call from C. */
struct Work {
    const GlueClient *client;
    GlueOutcome outcome = OUTCOME_DONE;
    size_t bytes = 0, references = 0;
    const char *stack_end = nullptr;
    Store store = {};
};

thread_local Work *current;

/* All that a parser or a grammar allocates. Xerces has no hook in its long loops and recursions,
 * but they all allocate, so the limits are tested here. Its answer to a refusal is to unwind
 * without freeing, which is why the blocks can be freed together. */
class Pool : public MemoryManager {
    static constexpr size_t READER_SLACK = 2 * sizeof(size_t);
    Blocks blocks = {};
    size_t floor = 0;
    uint32_t ticks = 0;

    [[noreturn]] static void refuse(GlueOutcome why) {
        if (current && current->outcome == OUTCOME_DONE)
            current->outcome = why;
        throw OutOfMemoryException();
    }
    /* Each reference to an entity takes one of these large blocks, so they are used again too. */
    static bool holds_reader(size_t size) {
        return size - sizeof(XMLReader) <= READER_SLACK;
    }
    void test_limits(size_t size) {
        if (static_cast<const char *>(__builtin_frame_address(0)) < current->stack_end)
            refuse(OUTCOME_STACK);
        if (blocks.held + size > floor + GLUE_MEMORY_LIMIT + GLUE_MEMORY_PER_BYTE * current->bytes)
            refuse(OUTCOME_MEMORY);
        bool is_reader = holds_reader(size);
        if (is_reader && ++current->references > GLUE_REFERENCES_LIMIT + current->bytes / 3)
            refuse(OUTCOME_REFERENCES);
        if ((is_reader || ++ticks % 4096 == 0) &&
            !current->client->goes_on(current->client->budget))
            refuse(OUTCOME_STOPPED);
    }

  public:
    Pool() {
        blocks.kept_size = sizeof(XMLReader) + READER_SLACK;
    }
    ~Pool() override {
        blocks_free(&blocks);
    }
    void start_counting() {
        floor = blocks.held;
    }
    MemoryManager *getExceptionMemoryManager() override {
        return XMLPlatformUtils::fgMemoryManager;
    }
    void *allocate(XMLSize_t size) override {
        if (current && std::uncaught_exceptions() == 0)
            test_limits(size);
        void *block = blocks_take(&blocks, size, holds_reader(size));
        if (block == nullptr)
            refuse(OUTCOME_FAILED);
        return block;
    }
    void deallocate(void *given) override {
        blocks_give_back(&blocks, given);
    }
};

/* No parser here resolves a URL itself. Should one try, this refuses; a host that uses Xerces too
 * keeps its network. */
class NoNetwork : public XMLNetAccessor {
    std::unique_ptr<XMLNetAccessor> host{XMLPlatformUtils::fgNetAccessor};
    const XMLCh *getId() const override {
        return u"tabg";
    }
    BinInputStream *makeNew(const XMLURL &url, const XMLNetHTTPInfo *info) override {
        if (current)
            throw Stop();
        return host ? host->makeNew(url, info) : nullptr;
    }
};

ComplexTypeInfo *any_type() {
    return ComplexTypeInfo::getAnyType(1);
}

void initialize() {
    XMLPlatformUtils::Initialize();
    XMLPlatformUtils::fgNetAccessor = new NoNetwork;
    any_type()->getContentModel(); /* threads share it, and it is made when first asked for */
}

template <class Job> GlueOutcome run(const GlueClient *client, Job job) {
    static std::once_flag once;
    thread_local const char *const bottom = stack_bottom();
    Work work{client}, *outer = current;
    work.stack_end = outer ? outer->stack_end : stack_end(bottom, GLUE_STACK_LIMIT);
    try {
        std::call_once(once, initialize);
        current = &work;
        job();
    } catch (...) {
        work.outcome = work.outcome == OUTCOME_DONE ? OUTCOME_FAILED : work.outcome;
    }
    current = outer;
    return work.outcome;
}

void obey(bool goes_on) {
    if (!goes_on && current->outcome == OUTCOME_DONE)
        current->outcome = OUTCOME_STOPPED;
    if (!goes_on)
        throw Stop();
}

/* Xerces knows a file by its number. */
uint32_t file_of(const XMLCh *system_id) {
    uint32_t file = 0;
    for (; system_id && *system_id >= '0' && *system_id <= '9'; system_id++)
        file = 10 * file + (*system_id - u'0');
    return file;
}

InputSource *source_of(GlueInput input, MemoryManager *pool) {
    auto *source =
        new (pool) MemBufInputSource(reinterpret_cast<const XMLByte *>(input.bytes), input.size,
                                     std::to_string(input.file).c_str(), false, pool);
    source->setCopyBufToStream(false);
    source->setEncoding(XMLUni::fgUTF8EncodingString);
    current->bytes += input.size;
    return source;
}

GlueProblem problem_of(unsigned code, const XMLCh *domain) {
    if (XMLString::equals(domain, XMLUni::fgValidityDomain)) {
        switch (code) {
        case XMLValid::ElementNotValidForContent:
        case XMLValid::NotEnoughElemsForCM:
        case XMLValid::EmptyNotValidForContent:
            return PROBLEM_CONTENT;
        case XMLValid::NilAttrNotEmpty:
        case XMLValid::NillNotAllowed:
        case XMLValid::BadXsiType:
        case XMLValid::NonDerivedXsiType:
        case XMLValid::FixedDifferentFromActual:
        case XMLValid::NotSameAsFixedValue:
        case XMLValid::ProhibitedAttributePresent:
            return PROBLEM_DOUBTFUL;
        case XMLValid::VC_EntityNotFound:
            return PROBLEM_UNDECLARED_ENTITY;
        case XMLValid::PartialMarkupInPE:
        case XMLValid::ElementAlreadyExists:
            return PROBLEM_DECLARATION;
        default:
            return PROBLEM_INVALID;
        }
    }
    if (XMLString::equals(domain, XMLUni::fgExceptDomain) &&
        ((code >= XMLExcepts::Parser_Parse1 && code <= XMLExcepts::Parser_Quantifier5) ||
         code == XMLExcepts::Regex_NotSupported || code == XMLExcepts::FACET_Len_minLen ||
         code == XMLExcepts::FACET_maxExcl_base_minIncl ||
         code == XMLExcepts::VALUE_NOTATION_Invalid))
        return PROBLEM_FACET;
    switch (XMLString::equals(domain, XMLUni::fgXMLErrDomain) ? code : 0) {
    case XMLErrs::EntityNotFound:
        return PROBLEM_UNDECLARED_ENTITY;
    case XMLErrs::RecursiveEntity:
        return PROBLEM_ENTITY_LOOP;
    case XMLErrs::UnknownPrefix:
        return PROBLEM_UNBOUND_PREFIX;
    case XMLErrs::IllegalRefInStandalone:
        return PROBLEM_STANDALONE;
    default:
        return PROBLEM_MALFORMED;
    }
}

/* Turns the scanner's calls into events. */
class Parser : public SAXParser {
    const GlueParse how;
    Store &store = current->store;
    std::unordered_set<const XMLEntityDecl *> lent;

    GluePlace place() const {
        const Locator *at = scanner.getLocator();
        return {file_of(at->getSystemId()), uint32_t(at->getLineNumber()),
                uint32_t(at->getColumnNumber())};
    }
    void tell(GlueEventKind kind, GlueEvent event = {}) {
        event.kind = kind;
        event.place = kind == EVENT_PROBLEM ? event.place : place();
        bool goes_on = current->client->hear(current->client->context, &event);
        store.clear();
        obey(goes_on);
    }
    void error(unsigned code, const XMLCh *domain, ErrTypes type, const XMLCh *text,
               const XMLCh *system_id, const XMLCh *, XMLFileLoc line, XMLFileLoc column) override {
        GlueEvent event = {};
        event.place = {file_of(system_id), uint32_t(line), uint32_t(column)};
        event.problem = problem_of(code, domain);
        if (event.problem == PROBLEM_MALFORMED && type == ErrType_Error)
            event.problem = PROBLEM_INVALID;
        event.text = store.text(text);
        if (type != ErrType_Warning)
            tell(EVENT_PROBLEM, event);
    }
    InputSource *resolveEntity(XMLResourceIdentifier *wish) override {
        auto kind = wish->getResourceIdentifierType();
        bool is_entity = kind == XMLResourceIdentifier::ExternalEntity;
        if (kind == XMLResourceIdentifier::SchemaGrammar)
            return nullptr;
        GlueRequest request = {is_entity                                     ? REQUEST_ENTITY
                               : kind == XMLResourceIdentifier::SchemaImport ? REQUEST_IMPORT
                                                                             : REQUEST_INCLUDE,
                               place(),
                               file_of(wish->getBaseURI()),
                               store.text(wish->getPublicId()),
                               store.text(wish->getSystemId()),
                               store.text(wish->getNameSpace())};
        if (!is_entity)
            request.place = {request.base, uint32_t(wish->getLocator()->getLineNumber()), 0};
        GlueInput input = {};
        obey(current->client->open(current->client->context, &request, &input));
        if (input.bytes == nullptr && is_entity)
            input = {request.base, " ", 1};
        return input.bytes ? source_of(input, scanner.getMemoryManager()) : nullptr;
    }
    void startDocument() override {
        MemoryManager *pool = scanner.getMemoryManager();
        auto wide = [&](const char *text) {
            return TranscodeFromStr(reinterpret_cast<const XMLByte *>(text), strlen(text), "UTF-8",
                                    pool);
        };
        for (const GlueEntity *e = how.entities; e != how.entities + how.entity_count; e++) {
            auto *entity = new (pool) DTDEntityDecl(wide(e->name).str(), false, pool);
            if (e->text)
                entity->setValue(wide(e->text).str());
            else
                entity->setSystemId(wide(e->system_id).str());
            entity->setIsExternal(e->text == nullptr);
            entity->setDeclaredInIntSubset(!e->outside);
            scanner.getEntityDeclPool()->put(entity);
            lent.insert(entity);
        }
    }
    void XMLDecl(const XMLCh *, const XMLCh *, const XMLCh *standalone, const XMLCh *) override {
        if (XMLString::equals(standalone, u"yes"))
            tell(EVENT_STANDALONE);
    }
    /* Without validating, Xerces passes over an undeclared entity if there is a DTD. */
    void insist_on_entities() {
        if (how.mode != PARSE_DTD)
            scanner.setHasNoDTD(true);
    }
    void doctypeDecl(const DTDElementDecl &root, const XMLCh *public_id, const XMLCh *system_id,
                     bool, bool) override {
        GlueEvent event = {};
        event.name = store.text(root.getFullName());
        event.public_id = store.if_any(public_id);
        event.system_id = store.if_any(system_id);
        tell(EVENT_DOCTYPE, event);
        insist_on_entities();
    }
    void startIntSubset() override {
        tell(EVENT_SUBSET_START);
    }
    void endIntSubset() override {
        tell(EVENT_SUBSET_END);
        insist_on_entities();
    }
    void endExtSubset() override {
        insist_on_entities();
    }
    void elementDecl(const DTDElementDecl &element, bool ignored) override {
        static const GlueContent CONTENTS[] = {DECLARED_EMPTY, DECLARED_ANY, DECLARED_MIXED,
                                               DECLARED_ELEMENTS};
        GlueEvent event = {};
        event.name = store.text(element.getFullName());
        event.content = CONTENTS[element.getModelType()];
        event.particle = element.getContentSpec();
        if (!ignored)
            tell(EVENT_ELEMENT_TYPE, event);
    }
    void attDef(const DTDElementDecl &owner, const DTDAttDef &attribute, bool ignored) override {
        static_assert(int(XMLAttDef::Enumeration) == int(TOKEN_ENUMERATION));
        GlueEvent event = {};
        event.owner = store.text(owner.getFullName());
        event.name = store.text(attribute.getFullName());
        event.token = GlueToken(attribute.getType());
        event.choices = store.if_any(attribute.getEnumeration());
        event.required = attribute.getDefaultType() == XMLAttDef::Required;
        event.fixed = attribute.getDefaultType() == XMLAttDef::Fixed;
        if (event.fixed || attribute.getDefaultType() == XMLAttDef::Default)
            event.text = store.text(attribute.getValue());
        if (!ignored)
            tell(EVENT_ATTRIBUTE, event);
        if (how.mode == PARSE_DOCUMENT) {
            const_cast<DTDAttDef &>(attribute).setType(XMLAttDef::CData);
            const_cast<DTDAttDef &>(attribute).setDefaultType(XMLAttDef::Implied);
        }
    }
    void entityDecl(const DTDEntityDecl &entity, bool parameter, bool ignored) override {
        DTDEntityDecl *first = scanner.getEntityDeclPool()->getByKey(entity.getName());
        bool overrides = ignored && !parameter && lent.erase(first);
        if (overrides) {
            first->setIsExternal(entity.isExternal());
            first->setValue(entity.isExternal() ? u"" : entity.getValue());
            first->setSystemId(entity.getSystemId());
            first->setBaseURI(entity.getBaseURI());
            first->setNotationName(entity.getNotationName());
            first->setDeclaredInIntSubset(true);
        }
        GlueEvent event = {};
        event.name = store.text(entity.getName());
        event.parameter = parameter;
        event.text = entity.isExternal() ? nullptr : store.text(entity.getValue());
        event.public_id = store.if_any(entity.getPublicId());
        event.system_id = entity.isExternal() ? store.text(entity.getSystemId()) : nullptr;
        event.notation = store.if_any(entity.getNotationName());
        if (ignored) { /* Xerces fills this one again for the next that it ignores */
            const_cast<DTDEntityDecl &>(entity).setIsExternal(false);
            const_cast<DTDEntityDecl &>(entity).setNotationName(nullptr);
        }
        if (overrides || !ignored)
            tell(EVENT_ENTITY, event);
    }
    void notationDecl(const XMLNotationDecl &notation, bool) override {
        GlueEvent event = {};
        event.name = store.text(notation.getName());
        tell(EVENT_NOTATION, event);
    }
    void startElement(const XMLElementDecl &element, unsigned, const XMLCh *prefix,
                      const RefVectorOf<XMLAttr> &attributes, XMLSize_t count, bool empty,
                      bool) override {
        std::vector<const char *> texts;
        for (XMLSize_t i = 0; i < count; i++) {
            const XMLAttr *attribute = attributes.elementAt(i);
            if (attribute->getSpecified() || how.mode != PARSE_DOCUMENT)
                texts.insert(texts.end(), {store.text(attribute->getQName()),
                                           store.text(attribute->getValue())});
        }
        GlueEvent event = {};
        if (how.grammar && prefix && *prefix)
            event.name =
                store.text((std::u16string(prefix) + u':' + element.getBaseName()).c_str());
        else
            event.name = store.text(how.grammar ? element.getBaseName() : element.getFullName());
        event.attributes = {texts.data(), uint32_t(texts.size())};
        tell(EVENT_START, event);
        if (empty)
            tell(EVENT_END);
    }
    void endElement(const XMLElementDecl &, unsigned, bool, const XMLCh *) override {
        tell(EVENT_END);
    }
    void docCharacters(const XMLCh *text, XMLSize_t length, bool cdata) override {
        GlueEvent event = {};
        event.text = store.text(text, length);
        tell(cdata ? EVENT_CDATA : EVENT_TEXT, event);
    }
    void ignorableWhitespace(const XMLCh *text, XMLSize_t length, bool cdata) override {
        docCharacters(text, length, cdata);
    }
    void docComment(const XMLCh *) override {
        tell(EVENT_REMARK);
    }
    void docPI(const XMLCh *, const XMLCh *) override {
        tell(EVENT_REMARK);
    }
    void startEntityReference(const XMLEntityDecl &entity) override {
        GlueEvent event = {};
        event.name = store.text(entity.getName());
        event.text = entity.isExternal() ? nullptr : store.text(entity.getValue());
        tell(EVENT_REFERENCE, event);
    }

  public:
    XMLScanner &scanner = const_cast<XMLScanner &>(getScanner());

    Parser(const GlueParse &given, MemoryManager *pool, XMLGrammarPool *grammars)
        : SAXParser(nullptr, pool, grammars), how(given) {
        scanner.setDocHandler(this);
        scanner.setDocTypeHandler(this);
        scanner.setErrorReporter(this);
        scanner.setEntityHandler(this);
        setDisableDefaultEntityResolution(true);
        setLoadExternalDTD(how.mode != PARSE_DOCUMENT);
        setValidationScheme(grammars || how.mode == PARSE_DTD ? Val_Always : Val_Never);
        setDoNamespaces(grammars != nullptr);
        setDoSchema(grammars != nullptr);
        setSkipDTDValidation(grammars != nullptr);
        setIdentityConstraintChecking(how.tests_identities);
        setHandleMultipleImports(true);
        setIgnoreCachedDTD(true);
        setLoadSchema(how.grammar == nullptr);
        useCachedGrammarInParse(how.grammar != nullptr);
    }
};

} // namespace

/* Its pool frees the grammars, whose destructors would only take time. */
struct GlueGrammar {
    Pool pool;
    XMLGrammarPool *grammars = nullptr;
    std::vector<SchemaGrammar *> sorted;
    Store store;
    std::unordered_set<const ComplexTypeInfo *> described;

    const char *space(unsigned id) {
        return store.text(grammars->getURIStringPool()->getValueForId(id));
    }
};

namespace {

char *look_up(const char *public_id, const char *system_id) {
    static std::mutex mutex; /* libxml2 writes to the catalogs that it shares */
    std::lock_guard<std::mutex> lock(mutex);
    return tabg_xml_look_up(public_id, system_id);
}

GlueOutcome parse(const GlueParse *how, GlueInput input, const GlueClient *client) {
    Pool own, &pool = how->grammar ? how->grammar->pool : own;
    pool.start_counting();
    return run(client, [&] {
        std::unique_ptr<InputSource> source(source_of(input, &pool));
        Parser parser(*how, &pool, how->grammar ? how->grammar->grammars : nullptr);
        parser.scanner.scanDocument(*source);
    });
}

GlueOutcome grammar_read(GlueGrammar **made, GlueInput input, const GlueClient *client) {
    *made = nullptr;
    return run(client, [&] {
        GlueGrammar *grammar = *made = new GlueGrammar;
        Pool *pool = &grammar->pool;
        grammar->grammars = new (pool) XMLGrammarPoolImpl(pool);
        Parser parser({PARSE_PLAIN, nullptr, nullptr, 0, true}, pool, grammar->grammars);
        obey(parser.loadGrammar(*source_of(input, pool), Grammar::SchemaGrammarType, true));
    });
}

/* Drops the marks of twins and the bounds above `most`. Returns the number of leaves once the other
 * bounds are unrolled. */
double relax(ContentSpecNode *top, int most) {
    double leaves = 0;
    std::vector<std::pair<ContentSpecNode *, double>> open = {{top, 1}};
    while (!open.empty()) {
        auto [node, times] = open.back();
        open.pop_back();
        if (node->getMaxOccurs() > most)
            node->setMaxOccurs(SchemaSymbols::XSD_UNBOUNDED);
        if (node->getMinOccurs() > most)
            node->setMinOccurs(1);
        QName *name = node->getElement();
        if (int mark = name ? XMLString::patternMatch(name->getLocalPart(), u"" GLUE_TWIN_MARK) : 0;
            mark > 0)
            name->setLocalPart(std::u16string(name->getLocalPart(), size_t(mark)).c_str());
        times *= std::max({node->getMinOccurs(), node->getMaxOccurs(), 1});
        leaves += node->getFirst() ? 0 : times;
        for (ContentSpecNode *part : {node->getFirst(), node->getSecond()})
            if (part)
                open.emplace_back(part, times);
    }
    return leaves;
}

void grammar_finish(GlueGrammar *grammar) {
    for (const ComplexTypeInfo *type : grammar->described) {
        ContentSpecNode *top = type->getContentSpec();
        for (int most : {INT32_MAX, 16, 1})
            if (top == nullptr || relax(top, most) <= 200)
                break;
    }
    grammar->described.clear();
    grammar->store.clear();
}

void grammar_free(GlueGrammar *grammar) {
    delete grammar;
}

template <class Part> Part *as(GluePart part) {
    return static_cast<Part *>(const_cast<void *>(part));
}

template <class Part, class Key>
void add_sorted(std::vector<GluePart> &all, RefHashTableOf<Part> *table, Key key) {
    std::vector<std::pair<std::u16string, GluePart>> named;
    if (table == nullptr)
        return;
    for (RefHashTableOfEnumerator<Part> each(table); each.hasMoreElements();) {
        Part *part = &each.nextElement();
        named.emplace_back(key(part), part);
    }
    std::sort(named.begin(), named.end());
    for (const auto &entry : named)
        all.push_back(entry.second);
}

GlueGlobals globals(GlueGrammar *g) {
    std::vector<SchemaGrammar *> &grammars = g->sorted;
    for (auto each = g->grammars->getGrammarEnumerator(); each.hasMoreElements();)
        if (Grammar &one = each.nextElement(); one.getGrammarType() == Grammar::SchemaGrammarType)
            grammars.push_back(static_cast<SchemaGrammar *>(&one));
    std::sort(grammars.begin(), grammars.end(), [](auto *a, auto *b) {
        return XMLString::compareString(a->getTargetNamespace(), b->getTargetNamespace()) < 0;
    });
    std::vector<GluePart> elements, attributes, complex, simple;
    auto full_name = [](auto *type) { return type->getTypeName(); };
    add_sorted(simple, DatatypeValidatorFactory::getBuiltInRegistry(), full_name);
    for (SchemaGrammar *grammar : grammars) {
        for (auto each = grammar->getElemEnumerator(); each.hasMoreElements();)
            if (SchemaElementDecl &element = each.nextElement(); element.isGlobalDecl())
                elements.push_back(&element);
        add_sorted(attributes, grammar->getAttributeDeclRegistry(),
                   [](XMLAttDef *attribute) { return attribute->getFullName(); });
        add_sorted(complex, grammar->getComplexTypeRegistry(), full_name);
        add_sorted(simple, grammar->getDatatypeRegistry()->getUserDefinedRegistry(), full_name);
    }
    return {g->store.list<GlueParts>(elements), g->store.list<GlueParts>(attributes),
            g->store.list<GlueParts>(complex), g->store.list<GlueParts>(simple), any_type()};
}

unsigned derivations(int set) {
    static_assert(SchemaSymbols::XSD_SUBSTITUTION == int(BY_SUBSTITUTION) &&
                  SchemaSymbols::XSD_EXTENSION == int(BY_EXTENSION) &&
                  SchemaSymbols::XSD_RESTRICTION == int(BY_RESTRICTION));
    return unsigned(set) & (BY_SUBSTITUTION | BY_EXTENSION | BY_RESTRICTION);
}

GlueType type_of(const ComplexTypeInfo *complex, const DatatypeValidator *simple) {
    return complex || !simple ? GlueType{complex ? complex : any_type(), nullptr}
                              : GlueType{nullptr, simple};
}

template <class Type> GlueName type_name(GlueGrammar *g, const Type *type) {
    bool redefined =
        XMLString::patternMatch(type->getTypeLocalName(), SchemaSymbols::fgRedefIdentifier) >= 0;
    return {g->store.text(type->getTypeUri()),
            type->getAnonymous() || redefined ? nullptr : g->store.text(type->getTypeLocalName())};
}

GlueElement describe_element(GlueGrammar *g, GluePart part) {
    const auto *e = as<SchemaElementDecl>(part);
    std::vector<GluePart> identities;
    for (XMLSize_t i = 0; i < e->getIdentityConstraintCount(); i++)
        identities.push_back(e->getIdentityConstraintAt(i));
    GluePlace annotation = {};
    for (const SchemaGrammar *grammar : g->sorted) {
        XMLFileLoc line, column;
        if (const XSAnnotation *found = grammar->getAnnotation(e)) {
            found->getLineCol(line, column);
            annotation = {file_of(found->getSystemId()), uint32_t(line), 0};
        }
    }
    std::u16string name = e->getBaseName();
    return {{g->space(e->getURI()),
             g->store.text(name.substr(0, name.find(u"" GLUE_TWIN_MARK)).c_str())},
            type_of(e->getComplexTypeInfo(), e->getDatatypeValidator()),
            annotation,
            e->isGlobalDecl(),
            (e->getMiscFlags() & SchemaSymbols::XSD_ABSTRACT) != 0,
            (e->getMiscFlags() & SchemaSymbols::XSD_NILLABLE) != 0,
            derivations(e->getBlockSet()),
            e->getSubstitutionGroupElem(),
            g->store.list<GlueParts>(identities)};
}

GlueWildcard attribute_wildcard(GlueGrammar *g, const SchemaAttDef *any) {
    if (any == nullptr)
        return {};
    std::vector<const char *> spaces;
    const ValueVectorOf<unsigned> *listed = any->getNamespaceList();
    if (any->getType() == XMLAttDef::Any_Other)
        spaces = {"", g->space(any->getAttName()->getURI())};
    for (XMLSize_t i = 0; any->getType() == XMLAttDef::Any_List && listed && i < listed->size();
         i++)
        spaces.push_back(g->space(listed->elementAt(i)));
    return {true, any->getDefaultType() == XMLAttDef::ProcessContents_Lax,
            any->getDefaultType() == XMLAttDef::ProcessContents_Skip,
            any->getType() == XMLAttDef::Any_Any || any->getType() == XMLAttDef::Any_Other,
            g->store.list<GlueTexts>(spaces)};
}

GlueComplex describe_complex(GlueGrammar *g, GluePart part) {
    static const GlueContent CONTENTS[] = {DECLARED_EMPTY,   DECLARED_ANY,      DECLARED_MIXED,
                                           DECLARED_MIXED,   DECLARED_ELEMENTS, DECLARED_SIMPLE,
                                           DECLARED_ELEMENTS};
    const auto *type = as<ComplexTypeInfo>(part);
    std::vector<GluePart> attributes;
    for (XMLSize_t i = 0; type->hasAttDefs() && i < type->getAttDefList().getAttDefCount(); i++)
        attributes.push_back(&type->getAttDefList().getAttDef(i));
    if (type != any_type())
        g->described.insert(type);
    return {type_name(g, type),
            type == any_type()
                ? GlueType{}
                : type_of(type->getBaseComplexTypeInfo(), type->getBaseDatatypeValidator()),
            derivations(type->getDerivedBy()) == BY_EXTENSION ? BY_EXTENSION : BY_RESTRICTION,
            derivations(type->getBlockSet()),
            type->getAbstract(),
            CONTENTS[type->getContentType()],
            type->getDatatypeValidator(),
            type->getContentSpec(),
            g->store.list<GlueParts>(attributes),
            attribute_wildcard(g, type->getAttWildCard())};
}

GlueSimple describe_simple(GlueGrammar *g, GluePart part) {
    const auto *type = as<DatatypeValidator>(part), *base = type->getBaseValidator();
    GlueSimple made = {};
    made.name = type_name(g, type);
    made.built_in =
        DatatypeValidatorFactory::getBuiltInRegistry()->get(type->getTypeLocalName()) == type;
    bool lists = type->getType() == DatatypeValidator::List && base->getType() != type->getType();
    (lists ? made.item : made.base) = base;
    if (made.built_in)
        return made;
    std::vector<GluePart> members, pairs;
    std::vector<const char *> facets, values;
    if (type->getType() == DatatypeValidator::Union && base == nullptr) {
        auto *listed = as<UnionDatatypeValidator>(part)->getMemberTypeValidators();
        for (XMLSize_t i = 0; i < listed->size(); i++)
            members.push_back(listed->elementAt(i));
    }
    add_sorted(pairs, type->getFacets(), [](KVStringPair *pair) { return pair->getKey(); });
    for (GluePart pair : pairs)
        facets.insert(facets.end(), {g->store.text(as<KVStringPair>(pair)->getKey()),
                                     g->store.text(as<KVStringPair>(pair)->getValue())});
    const RefArrayVectorOf<XMLCh> *listed = type->getEnumString();
    for (XMLSize_t i = 0; listed && base && listed != base->getEnumString() && i < listed->size();
         i++)
        values.push_back(g->store.text(listed->elementAt(i)));
    made.members = g->store.list<GlueParts>(members);
    made.facets = g->store.list<GlueTexts>(facets);
    made.enumeration = g->store.list<GlueTexts>(values);
    made.of_qnames = type->getType() == DatatypeValidator::QName;
    made.of_notations = type->getType() == DatatypeValidator::NOTATION;
    return made;
}

GlueAttribute describe_attribute(GlueGrammar *g, GluePart part) {
    const auto *a = as<SchemaAttDef>(part);
    XMLAttDef::DefAttTypes use = a->getDefaultType();
    bool fixed = use == XMLAttDef::Fixed || use == XMLAttDef::Required_And_Fixed;
    return {{g->space(a->getAttName()->getURI()), g->store.text(a->getAttName()->getLocalPart())},
            a->getDatatypeValidator(),
            fixed || use == XMLAttDef::Default ? g->store.text(a->getValue()) : nullptr,
            use == XMLAttDef::Required || use == XMLAttDef::Required_And_Fixed,
            fixed,
            use == XMLAttDef::Prohibited};
}

GlueParticle describe_particle(GlueGrammar *g, GluePart part) {
    const auto *node = as<ContentSpecNode>(part);
    GlueParticle made = {};
    made.least = uint32_t(node->getMinOccurs());
    made.most = uint32_t(node->getMaxOccurs());
    made.first = node->getFirst();
    made.second = node->getSecond();
    int type = node->getType(), plain = type & 0x0f;
    switch (plain) {
    case ContentSpecNode::Leaf:
        made.term = node->getElement()->getURI() == XMLElementDecl::fgPCDataElemId ? TERM_TEXT
                                                                                   : TERM_ELEMENT;
        made.element = node->getElementDecl();
        made.name = g ? nullptr : current->store.text(node->getElement()->getRawName());
        break;
    case ContentSpecNode::ZeroOrOne:
    case ContentSpecNode::ZeroOrMore:
    case ContentSpecNode::OneOrMore:
        made.term = TERM_SEQUENCE;
        made.least = plain == ContentSpecNode::OneOrMore;
        made.most = plain == ContentSpecNode::ZeroOrOne ? 1 : UINT32_MAX;
        break;
    case ContentSpecNode::Choice:
        made.term = type == ContentSpecNode::Any_NS_Choice ? TERM_WILDCARDS : TERM_CHOICE;
        break;
    case ContentSpecNode::Sequence:
    case ContentSpecNode::All:
        made.term = plain == ContentSpecNode::All ? TERM_ALL : TERM_SEQUENCE;
        break;
    default:
        std::vector<const char *> spaces;
        if (plain == ContentSpecNode::Any_Other)
            spaces.push_back("");
        if (plain != ContentSpecNode::Any)
            spaces.push_back(g->space(node->getElement()->getURI()));
        made.term = TERM_WILDCARD;
        made.wildcard = {true, type >> 4 == 1, type >> 4 == 2, plain != ContentSpecNode::Any_NS,
                         g->store.list<GlueTexts>(spaces)};
    }
    return made;
}

GlueIdentity describe_identity(GlueGrammar *g, GluePart part) {
    const auto *ic = as<IdentityConstraint>(part);
    std::vector<GluePart> expressions = {ic->getSelector()->getXPath()};
    for (XMLSize_t i = 0; i < ic->getFieldCount(); i++)
        expressions.push_back(ic->getFieldAt(i)->getXPath());
    return {
        {g->space(unsigned(ic->getNamespaceURI())), g->store.text(ic->getIdentityConstraintName())},
        ic->getType() == IdentityConstraint::ICType_KEY,
        ic->getType() == IdentityConstraint::ICType_KEYREF ? as<IC_KeyRef>(part)->getKey()
                                                           : nullptr,
        g->store.list<GlueParts>(expressions)};
}

GlueSteps describe_steps(GlueGrammar *g, GluePart expression) {
    std::vector<GlueSteps::GlueStep> made;
    const auto *paths = as<XercesXPath>(expression)->getLocationPaths();
    for (XMLSize_t p = 0; paths && p < paths->size(); p++) {
        for (XMLSize_t i = 0; i < paths->elementAt(p)->getStepSize(); i++) {
            const XercesStep *step = paths->elementAt(p)->getStep(i);
            const XercesNodeTest *test = step->getNodeTest();
            GlueName name = {};
            if (test->getType() == XercesNodeTest::NodeType_QNAME)
                name.local = g->store.text(test->getName()->getLocalPart());
            if (name.local || test->getType() == XercesNodeTest::NodeType_NAMESPACE)
                name.space = g->space(test->getName()->getURI());
            if (step->getAxisType() == XercesStep::AxisType_DESCENDANT)
                made.push_back({AXIS_DESCENDANT, name});
            else if (step->getAxisType() == XercesStep::AxisType_ATTRIBUTE)
                made.push_back({AXIS_ATTRIBUTE, name});
            else if (step->getAxisType() == XercesStep::AxisType_CHILD)
                made.push_back({AXIS_CHILD, name});
        }
        made.push_back({AXIS_END, {}});
    }
    return g->store.list<GlueSteps>(made);
}

} // namespace

const Glue *tabg_xml_glue(void) {
    static const Glue GLUE = {TABG_VERSION,
                              look_up,
                              parse,
                              grammar_read,
                              grammar_finish,
                              grammar_free,
                              globals,
                              describe_element,
                              describe_complex,
                              describe_simple,
                              describe_attribute,
                              describe_particle,
                              describe_identity,
                              describe_steps};
    return &GLUE;
}
