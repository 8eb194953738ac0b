"""jupyter_kernel_test for both kernelspecs, with a sample for each of its tests."""

import unittest

import jupyter_kernel_test as kit


class TypeScript(kit.KernelTests):
    kernel_name = "smew"
    language_name = "typescript"
    file_extension = ".ts"
    code_hello_world = "console.log('hello, world')"
    code_stderr = "console.error('trouble')"
    completion_samples = [{"text": "Math.flo", "matches": {"floor"}}]
    complete_code_samples = ["1", "const n: number = 1"]
    incomplete_code_samples = ["function f() {", "[1,"]
    invalid_code_samples = ["const = 1"]
    code_page_something = "db.sql?"
    code_generate_error = "throw new Error('no')"
    code_execute_result = [{"code": "6 * 7", "result": "42"}, {"code": "%sql SELECT 1", "mime": "text/html"}]
    code_display_data = [{"code": "display.html('<b>bold</b>')", "mime": "text/html"}]
    code_history_pattern = "6 *"
    supported_history_operations = ("tail", "range", "search")
    code_inspect_sample = "db.from"
    code_clear_output = "display.clear()"


class Sql(TypeScript):
    kernel_name = "smew-sql"
    language_name = "sql"
    file_extension = ".sql"
    code_hello_world = "%%ts\nconsole.log('hello, world')"
    code_stderr = "%%ts\nconsole.error('trouble')"
    completion_samples = [{"text": "SELECT t.pri FROM (SELECT 1 AS price) t ORDER BY t.pri", "matches": {"price"}}]
    complete_code_samples = ["SELECT 1;", "%help"]
    incomplete_code_samples = ["SELECT 1", "SELECT 'open", "SELECT 1 FROM"]
    invalid_code_samples = ["SELECT 1 1 1;"]
    code_page_something = "upper?"
    code_generate_error = "SELECT missing"
    code_execute_result = [{"code": "SELECT 6 * 7", "mime": "text/html"}, {"code": "%%ts\n1 + 1", "result": "2"}]
    code_display_data = [{"code": "SELECT 1; SELECT 2", "mime": "text/html"}]
    code_history_pattern = "SELECT 6*"
    code_inspect_sample = "SELECT upper("
    code_clear_output = "%%ts\ndisplay.clear()"


class TypeScriptWelcome(kit.IopubWelcomeTests):
    kernel_name = "smew"
    support_iopub_welcome = True


class SqlWelcome(TypeScriptWelcome):
    kernel_name = "smew-sql"


unittest.main()
