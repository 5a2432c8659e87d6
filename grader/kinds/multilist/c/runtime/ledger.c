/* Comparing the blocks that malloc gave out with the records that the graphs hold. */

static const char *foreign[MOST_MEMBERS];

static int record_of(const Block *block)
{
    if (block->record != BLOCK || layout.leader_size == layout.trailer_size)
        return block->record;
    int64_t size = block->size;
    return size == layout.leader_size ? LEADER : size == layout.trailer_size ? TRAILER : BLOCK;
}

static void note_foreign(const char *start, int record)
{
    for (int i = 0; i < foreign_count; i++)
        if (foreign[i] == start)
            return;
    if (foreign_count < MOST_MEMBERS)
        foreign[foreign_count++] = start;
    note_fault(FOREIGN, record, 0);
}

static void note_listed(const char *start, int record)
{
    Block *block = block_at(start);
    if (!block || block->record == GRAPH) {
        note_foreign(start, record);
        return;
    }
    if (block->freed)
        note_fault(LIVE, record, block->freed_at);
    block->record = record, block->freed = 0, block->listed = block->was_listed = 1;
}

/* Marks each block that a word of this memory points into, as a conservative collector does. */
static void reach(const char *start, size_t size)
{
    static Block *pending[MOST_BLOCKS];
    for (int count = 0;; count--, start = pending[count]->start, size = pending[count]->size) {
        for (size_t at = -(uintptr_t)start % sizeof start; at + sizeof start <= size;
             at += sizeof start) {
            Block *block = block_around((uintptr_t)pointer_in(start, (Field){at}));
            if (block && !block->reached && !block->freed)
                block->reached = 1, pending[count++] = block;
        }
        if (!count)
            return;
    }
}

/* The global variables may be large, so they are searched last, and only if need be. */
static int is_reached(const Block *wanted, int *searches)
{
    if (*searches == 0)
        for (Block *block = blocks; block < blocks + block_count; block++)
            if (block->record == GRAPH)
                reach(block->start, block->size), *searches = 1;
    if (!wanted->reached && *searches < 2)
        reach(globals, globals_size), *searches = 2;
    return wanted->reached;
}

/* A record leaks when it leaves the graph. Any other block leaks when nothing points at it. */
static void note_leaks(void)
{
    int searches = 0;
    for (Block *block = blocks + block_floor; block < blocks + block_count; block++) {
        if (block->listed || block->freed || block->told || block->record == GRAPH)
            continue;
        if (block->was_listed || !is_reached(block, &searches)) {
            block->told = 1;
            note_fault(LEAKED, record_of(block), block->call == call_number ? block->made_at : 0);
        }
    }
}

/* The faults since it was last asked, as JSON: kind, record and place. Each is told once. */
const char *gg_faults(int readable)
{
    static const char *const kinds[] = {
        "foreign", "leaked", "live", "overrun", "stray", "twice", "used",
    };
    static const char *const records[] = {"block", "leader", "trailer"};
    for (Block *block = blocks; block < blocks + block_count; block++)
        block->listed = block->reached = 0;
    for (Block *block = blocks; readable && block < blocks + block_count; block++) {
        if (block->record != GRAPH)
            continue;
        if (!list_records(block->start))
            return text;
        for (int i = 0; i < leader_count; i++)
            note_listed(leaders[i], LEADER);
        for (int i = 0; i < trail_starts[leader_count]; i++)
            note_listed(trailers[i], TRAILER);
    }
    if (!readable && blocks[block_count - 1].record == GRAPH)
        note_fault(FOREIGN, LEADER, 0);
    note_leaks();
    text_end = stpcpy(text, "[");
    for (int kind = 0; kind < FAULT_KINDS; kind++)
        for (int record = 0; record < GRAPH; record++)
            if (faults[kind][record].found)
                SAY("%s[\"%s\",\"%s\",%zu]", text_end - text > 1 ? "," : "", kinds[kind],
                    records[record], (size_t)faults[kind][record].place);
    strcpy(text_end, "]");
    memset(faults, 0, sizeof faults);
    return text;
}
