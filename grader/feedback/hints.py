"""The words for what can go wrong in any kind and any language.

A hint points at the idea, and never gives the code. It asserts only what was seen: the rest is a
question. `{nil}` stands for the language's null, and `{name}` for what the cause is about.
"""

# What follows the name of an operation that did not come back.
ACCIDENTS = {
    "hang": "does not finish in time: it was stopped",
    "slow": "is too slow: its calls used up the time for all tests",
    "endless": "returned a collection that never ends",
    "recursion": "recurses without end",
    "memory": "used more than {memory_mb} MB of memory",
    "files": "wrote more to a file, or opened more files, than one test may",
    "thread": "left a thread running",
    "input": "keeps asking for input",
    "exit": "ended the program",
    "garbled": "garbled its connection to the grader",
    "crash": "crashed: {text}",
    "nil": "crashed: it follows a NULL pointer",
    "unset": "crashed: it follows a pointer that was never set",
    "wild": "crashed: it follows a pointer that leads nowhere",
    "stack": "crashed: it overflows the stack",
    "allocating": "keeps allocating memory: it was stopped",
    "assertion": "fails its assertion {text}",
    "undefined": "calls {text}, which is not written",
    "uncompiled": "reaches code that does not compile: {text}",
}

# By the kind of symptom, or by the cause that an experiment found.
HINTS = {
    "raised": "Look at the values on that line when the last call runs.",
    "no line": "No line of yours raises it. Do your names, parameters and results fit this call?",
    "iterated": "A collection changed while a loop ran over it.",
    "uncallable": "What is called is no function. Does a field or variable hide one of that name?",
    "none": "What on that line is {nil} when the last call runs?",
    "unparsed": "A function that this call needs has a syntax error. Fix that first.",
    "unwritten": "This case is not written yet.",
    "hang": "Does each loop move on in every round, also in the branch that this input takes?",
    "slow": "Is there a sleep, or work that has nothing to do with the call?",
    "endless": "Does the loop that yields the members move on in every round?",
    "recursion": "Something calls itself for ever. What should stop it on this graph?",
    "memory": "Is there a loop that keeps adding to a collection?",
    "files": "Is there a loop that keeps writing to a file, or opens files and closes none?",
    "thread": "A graph needs no threads. One that is started must end before the call returns.",
    "input": "An operation gets everything through its parameters.",
    "exit": "An operation returns to its caller. It never ends the program.",
    "crash": "Look at what that line points at or calls when the last step runs.",
    "garbled": "The code wrote to a file descriptor that is not its own, or closed it.",
    "nil": "What on that line is NULL when the last call runs?",
    "unset": "A new record and a local variable hold junk until each part is given a value.",
    "wild": "Where did each pointer on that line get its value?",
    "stack": "Does a function call itself for ever, or have a huge local array?",
    "allocating": "Is there a loop that makes a record in every round and never ends?",
    "assertion": "Is the assertion right for every input that the precondition allows?",
    "undefined": "Write that function, or check its spelling, and hand in the file that has it.",
    "uncompiled": "Compile the file yourself, and mend the first error first.",
    "no return": "It gave nothing back. Does every path hand the result to the caller?",
    "result": "Work the last call out by hand from its postcondition, and compare.",
    "not raised": "This call breaks a precondition: refuse it before anything is changed.",
    "query changes": "A query only looks. Does it change a collection that belongs to the graph?",
    "problem": "Draw the records before and after this call, and follow each field that it sets.",
    "missing": "Is that field given a value, under this very name, whenever a record is made?",
    "late": (
        "Does the earlier call leave something stale behind, which the last one trips over? "
        "Is every field of your own kept up to date: a tail, an index, a back link?"
    ),
    "stale": "A query must leave nothing behind. Is a mark or an answer kept, or a list shared?",
    "stale heap": (
        "The same calls pass if the heap is put in order again before each removal. A heap does not"
        " notice when the priority of one of its members changes."
    ),
    "shared parts": (
        "Two rows or collections are one and the same object. Look at where they are made: "
        "`*`, `a = b = ...` and a default argument share a collection, and do not copy it."
    ),
    "shared": "Each graph needs its own state. Is any in the class, a global or a default value?",
    "identity": "The same calls pass if this line compares by value, and not by identity.",
}
