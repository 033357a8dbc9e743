"""The Jupyter project's own tests of a kernel."""

import jupyter_kernel_test


class Conformance(jupyter_kernel_test.KernelTests):
    kernel_name = "adjsh"
    language_name = "adjsh"
    file_extension = ".adj"

    code_hello_world = 'print("hello, world")'
    code_stderr = 'parse("a,b\\n1,2");'
    code_generate_error = "1/0"
    code_inspect_sample = "det"
    completion_samples = ({"text": "charp", "matches": {"charpoly"}},)
    complete_code_samples = ("1", "fn f(n) { n }", "A = [1, 2\n3, 4]", ":help")
    incomplete_code_samples = ("fn f(n) {", "[1, 2;", "1 +", 'parse("1 2')
    invalid_code_samples = ("1 2", "[1)")
    code_execute_result = ({"code": "6 * 7", "result": "42"}, {"code": "1/2", "result": "1/2"})
    code_display_data = ({"code": "?det", "mime": "text/html"},)
    code_history_pattern = "6 ? 7*"
    supported_history_operations = ("tail", "range", "search")
