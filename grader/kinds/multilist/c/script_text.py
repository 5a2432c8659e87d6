"""The fixed text of a stand-alone C script: its heap, and the functions that its checks call."""

import re
from collections.abc import Callable

PRELUDE = """#if __INCLUDE_LEVEL__ // The command puts this part before each file.
void *check_malloc(__SIZE_TYPE__), *check_calloc(__SIZE_TYPE__, __SIZE_TYPE__);
void *check_realloc(void *, __SIZE_TYPE__), check_free(void *);"""
HEADERS = ("fcntl", "signal", "stdio", "stdlib", "string", "sys/mman", "unistd")
HEAP = r"""#define CHECK(claim) ((claim) ? (void)0 : check_fail("this does not hold: " #claim))
#define CHECK_POISON 0xFE
#define CHECK_FENCED <fenced> // If 1, touching a freed block, or going past one, crashes at once.

static struct check_block {
    char *check_at;
    size_t check_size;
    int check_freed, check_held, check_listed, check_excused;
} check_blocks[100000];
static int check_count, check_countdown, check_finished;
static const char *check_misuse;

static void check_fail(const char *check_why)
{
    fprintf(stderr, "failed: %s\n", check_why);
    _exit(1);
}

static void check_signal(int check_number)
{
    check_fail(check_number == SIGALRM ? "a call takes too long" : "a bad access to memory");
}

static void check_exit(void)
{
    if (!check_finished)
        check_fail("a call ended the program");
}

static void check_start(void)
{
    signal(SIGSEGV, check_signal), signal(SIGBUS, check_signal), signal(SIGALRM, check_signal);
    alarm(2);
    atexit(check_exit);
}

static int check_passed(void)
{
    check_finished = 1;
    return puts("passed") < 0;
}

// Each block has pages of its own, is filled with junk, and is never used again.
void *check_malloc(size_t check_size)
{
    size_t check_page = sysconf(_SC_PAGESIZE), check_room = check_size + (CHECK_FENCED ? 0 : 256);
    size_t check_span = (check_room / check_page + 1) * check_page;
    if (check_countdown && !--check_countdown)
        return NULL;
    int check_zeros = open("/dev/zero", O_RDWR);
    char *check_at = mmap(0, check_span + check_page, PROT_NONE, MAP_PRIVATE, check_zeros, 0);
    close(check_zeros);
    if (check_count == 100000 || mprotect(check_at, check_span, PROT_READ | PROT_WRITE))
        check_fail("a call keeps allocating memory");
    check_at = memset(check_at + check_span - (check_room + 7) / 8 * 8, CHECK_POISON, check_room);
    check_blocks[check_count++] = (struct check_block){check_at, check_size};
    return check_at;
}

static struct check_block *check_find(void *check_at)
{
    for (int check_i = 0; check_i < check_count; check_i++)
        if (check_blocks[check_i].check_at == check_at)
            return &check_blocks[check_i];
    return NULL;
}

void check_free(void *check_at)
{
    struct check_block *check_b = check_find(check_at);
    size_t check_skip = (size_t)check_at % sysconf(_SC_PAGESIZE);
    if (check_at && !check_b)
        check_misuse = "free was given something that malloc never returned";
    else if (check_b && check_b->check_freed++)
        check_misuse = "a block was freed twice";
    else if (check_b && CHECK_FENCED)
        mprotect((char *)check_at - check_skip, check_skip + check_b->check_size, PROT_NONE);
}

void *check_calloc(size_t check_n, size_t check_size)
{
    void *check_at = check_malloc(check_n * check_size);
    return check_at ? memset(check_at, 0, check_n * check_size) : NULL;
}

void *check_realloc(void *check_old, size_t check_size)
{
    void *check_at = check_malloc(check_size);
    size_t check_kept = check_find(check_old) ? check_find(check_old)->check_size : 0;
    if (check_at && check_old) {
        memcpy(check_at, check_old, check_kept < check_size ? check_kept : check_size);
        check_free(check_old);
    }
    return check_at;
}"""

# Each stands after those that it calls. `$` stands for the prefix of the script's own names.
_FUNCTIONS = {
    "leaders": """static int $leaders(<Node> *$p)
{
    int $n = 0;
    for (; $p; $p = $p-><Node.next>)
        CHECK(++$n < 100000);
    return $n;
}""",
    "trailers": """static int $trailers(<Node> *$p)
{
    int $n = 0;
    for (<SuccNode> *$t = $p-><Node.trail>; $t; $t = $t-><SuccNode.next>)
        CHECK(++$n < 100000);
    return $n;
}""",
    "position": """static int $position(<Node> *$p, int $x)
{
    for (int $n = 0; $p; $p = $p-><Node.next>, $n++)
        if ($p-><Node.id> == $x)
            return $n;
    return -1;
}""",
    "leader": """static <Node> *$leader(<Node> *$p, int $x)
{
    while ($p && $p-><Node.id> != $x)
        $p = $p-><Node.next>;
    return $p;
}""",
    "trailer": """static <SuccNode> *$trailer(<Node> *$p, int $prec, int $x)
{
    <SuccNode> *$t = $leader($p, $prec)-><Node.trail>;
    while ($t && !(<leads to>))
        $t = $t-><SuccNode.next>;
    return $t;
}""",
    "is_bare": """static int $is_bare(<Node> *$p, int $x)
{
    $p = $leader($p, $x);
    return $p && !$p-><Node.trail> && !$p-><Node.n_pred>;
}""",
    "reach": """// Marks each block that this memory leads to.
static void $reach(void *$at, size_t $size)
{
    for (size_t $i = 0; $i < $size / sizeof(void *); $i++) {
        struct $block *$b = $find(((void **)$at)[$i]);
        if ($b && !$b->$freed && !$b->$held++)
            $reach($b->$at, $b->$size);
    }
}""",
    "record": """static void $record(void *$at)
{
    struct $block *$b = $find($at);
    if (!$b)
        $misuse = "a record in the graph did not come from malloc";
    else if ($b->$freed)
        $misuse = "a record in the graph was freed", $b->$freed = 0;
    if ($b)
        $b->$listed = 1;
}""",
    "records": """static void $records(<Node> *$p)
{
    for (; $p; $p = $p-><Node.next>) {
        $record($p);
        for (<SuccNode> *$t = $p-><Node.trail>; $t; $t = $t-><SuccNode.next>)
            $record($t);
    }
}""",
    "settle": """// Only the last call is judged, on the records that it finds or makes.
static void $settle(void)
{
    for (struct $block *$b = $blocks; $b < $blocks + $count; $b++) {
        $b->$excused = !$b->$held && !$b->$listed;
        $b->$listed = -$b->$listed;
        $b->$held = 0;
    }
    $misuse = NULL;
}""",
    "ledger": """static void $ledger(void)
{
    if ($misuse)
        $fail($misuse);
    for (struct $block *$b = $blocks; $b < $blocks + $count; $b++)
        if (!$b->$freed && !$b->$excused && ($b->$listed ? $b->$listed < 0 : !$b->$held))
            $fail("a block is not in the graph, and was never freed");
}""",
}


def functions_for(body: str, spelt: Callable[[str], str]) -> list[str]:
    """The functions that the body calls, and those that they call."""
    needed = []
    for name, template in reversed(_FUNCTIONS.items()):
        if f"check_{name}(" in body:
            text = template.replace("$", "check_")
            needed.append(re.sub(r"<(\w[\w. ]*)>", lambda found: spelt(found[1]), text))
            body += needed[-1]
    return needed[::-1]
