#include "survey/survey.h"
#include "analyzer/commands/command.h"
#include "common/files/output_file.h"

enum { MODEL, ORIGIN, SETTING, EVIDENCE, COLUMN_COUNT };

static const dt_column columns[COLUMN_COUNT + 1] = {
    [MODEL] = {"model", 0},
    [ORIGIN] = {"origin", 0},
    [SETTING] = {"setting", 0},
    [EVIDENCE] = {"evidence", 0},
};

/* The facts that name the device, where the survey had nothing to add. */
static char *evidence_for(const dt_node *node, const dt_lesson *lesson)
{
    GString *evidence = g_string_new(lesson->evidence);
    for (size_t i = 0; i < node->fact_count; i++) {
        const dt_fact *fact = &node->facts[i];
        if (g_strv_contains((const char *const[]){"product", "ident", "model", NULL},
                            fact->topic)) {
            g_string_append_printf(evidence, "%s%s: %s", evidence->len > 0 ? "; " : "", fact->topic,
                                   fact->text);
        }
    }
    if (evidence->len == 0) {
        g_string_append(evidence, lesson->origin == DT_ORIGIN_SETTING
                                      ? "it is set so"
                                      : "the capture does not say what it is");
    }
    return g_string_free(evidence, FALSE);
}

static void print_node(dt_table *table, const dt_node *node, const dt_cell *cells)
{
    char name[DT_FACT_SIZE];
    dt_text text = DT_TEXT_OVER(name);
    dt_session_add_node(table->session, node->bus, node->address, &text);
    if (table->rows++ == 0 && table->among_others) {
        g_string_append_printf(table->line, "\n%s\n", dt_session_part(table->session, 0)->name);
    }
    dt_add_toned(table->line, table->options->colour, DT_TONE_STRONG, name);
    if (node->device != NULL) {
        g_string_append_printf(table->line, ": %s (%s)\n    ", cells[SETTING].text,
                               cells[ORIGIN].text);
    } else {
        g_string_append(table->line, ": not recognised\n    ");
    }
    dt_add_wrapped(table->line, 4, cells[EVIDENCE].text);
    dt_output_take(stdout, table->line);
}

static void list_node(dt_table *table, const dt_node *node, const dt_lesson *lesson)
{
    g_autoptr(GString) setting = g_string_new(NULL);
    g_autofree char *evidence = evidence_for(node, lesson);
    dt_lesson_add_text(setting, lesson);
    const bool is_named = node->device != NULL;
    const dt_cell cells[COLUMN_COUNT] = {
        [MODEL] = dt_cell_text(is_named ? node->device->model : NULL),
        [ORIGIN] = dt_cell_if(is_named, dt_cell_text(dt_origin_name(node->origin))),
        [SETTING] = dt_cell_if(setting->len > 0, dt_cell_text(setting->str)),
        [EVIDENCE] = dt_cell_text(evidence),
    };
    if (dt_table_is_text(table)) {
        print_node(table, node, cells);
    } else {
        dt_table_row(table, &(dt_place){node->bus, node->address, node->bus->record}, cells);
    }
}

static void add_section(GString *config, const dt_session *session, const dt_node *node,
                        const dt_lesson *lesson)
{
    g_autofree char *evidence = evidence_for(node, lesson);
    const bool among_others = session->buses->len > 1;
    g_string_append_printf(config, "\n# %s: %s\n[node %s%s%d]\n",
                           node->device != NULL ? dt_origin_name(node->origin) : "not recognised",
                           evidence, among_others ? node->bus->name : "", among_others ? "/" : "",
                           node->address);
    if (lesson->device != NULL) {
        g_string_append_printf(config, "model = %s\n", lesson->device->model);
    }
    if (lesson->name != NULL && strchr(lesson->name, '"') == NULL) {
        g_string_append_printf(config, "name = \"%s\"\n", lesson->name);
    }
    g_autoptr(GList) keys =
        g_list_sort(g_hash_table_get_keys(lesson->options), (GCompareFunc)strcmp);
    for (const GList *key = keys; key != NULL; key = key->next) {
        g_string_append_printf(config, "%s = %s\n", (const char *)key->data,
                               (const char *)g_hash_table_lookup(lesson->options, key->data));
    }
}

static bool write_config(const dt_session *session, const GString *config)
{
    g_autoptr(GPtrArray) inputs = g_ptr_array_new();
    for (size_t i = 0; i < session->path_count; i++) {
        g_ptr_array_add(inputs, session->paths[i]);
    }
    g_ptr_array_add(inputs, NULL);
    g_autoptr(GError) error = NULL;
    g_autoptr(dt_output_file) file =
        dt_output_file_open(session->options->output, (const char *const *)inputs->pdata, &error);
    if (file != NULL) {
        (void)fwrite(config->str, 1, config->len, dt_output_file_stream(file));
        (void)dt_output_file_commit(file, &error);
    }
    if (error != NULL) {
        dt_complain("%s", error->message);
    }
    return error == NULL;
}

static void analyse(dt_session *session, dt_table *table)
{
    const char *output = session->options->output;
    if (output != NULL && table->among_others) {
        dt_complain(
            "survey -o takes one capture: give one file, or --join for the files of a ring buffer");
        session->outcome.failed = true;
        return;
    }
    if (!dt_session_run(session, &(dt_observer){0})) {
        return;
    }
    const bool lists = g_strcmp0(output, "-") != 0;
    g_autoptr(GString) config = g_string_new(
        "# What drivetrace has learned of each node. Check what is inferred or assumed:\n# once it "
        "is set, it is no longer questioned.\n[drivetrace]\nversion = 1\n");
    for (guint i = 0; i < session->buses->len; i++) {
        const dt_bus *bus = session->buses->pdata[i];
        g_autoptr(dt_lessons) lessons = dt_survey_knowledge(bus);
        for (size_t address = 0; address < DT_NODE_LIMIT; address++) {
            if (dt_session_lists(session, bus->nodes[address])) {
                add_section(config, session, bus->nodes[address], lessons->nodes[address]);
            }
            if (dt_session_lists(session, bus->nodes[address]) && lists) {
                list_node(table, bus->nodes[address], lessons->nodes[address]);
            }
        }
    }
    if (lists) {
        dt_table_say_if_empty(table, "No nodes");
    }
    if (output != NULL && !write_config(session, config)) {
        session->outcome.failed = true;
    }
}

const dt_command_spec dt_survey_command = {
    .name = "survey",
    .help = "What each node is, with the evidence; -o writes it as a config file",
    DT_BATCH_COMMAND,
    .takes = DT_TAKES_BATCH | DT_TAKES_OUTPUT,
    .columns = columns,
    .analyse = analyse,
};
