// Names that DuckDB has and Smew lacks, nearly all of them about DuckDB's own machinery. Using one is no misspelling.
import { notImplemented, type SmewError } from './error.js';

function anyOf(patterns: string): RegExp {
  return new RegExp(`^(?:${patterns.trim().split(/\s+/).join('|')})$`, 'i');
}

const ABSENT = {
  function: anyOf(`
    __internal_.+ combine finalize get_block_size get_type make_type json_(de)?serialize_(sql|plan) stats vector_type
    parse_duckdb_log_message write_log sum_no_overflow variant_bytes_to_variant variant_to_parquet_variant`),
  'table function': anyOf(`
    arrow_scan(_dumb)? seq_scan (force_)?checkpoint (check|enable|disable)_peg_parser (enable|disable)_(logging|profiling)
    duckdb_(approx_database_count|connection_count|coordinate_systems|external_file_cache|memory|optimizers)
    duckdb_(log_contexts|logs|logs_parsed|profiling_settings|secret_types|secrets|table_sample|temporary_files)
    pragma_(metadata_info|platform|storage_info|user_agent) json_execute_serialized_sql sql_auto_complete summary
    test_(all|vector)_types truncate_duckdb_logs which_secret`),
  pragma: anyOf(`
    all_profiling_output (enable|disable)_(print_progress_bar|profile|profiling) (copy|import)_database force_checkpoint
    (disable_)?verify_(external|fetch_row|parallelism|serializer) extension_versions functions platform user_agent
    (metadata|storage)_info json_execute_serialized_sql`),
  setting: anyOf(`
    (__|allocator_|allowed_|arrow_|custom_|debug_|force_|http_proxy|logging_|profil).* access_mode block_allocator_memory
    allow_(community_extensions|extensions_metadata_mismatch|parser_override_extension|unsigned_extensions)
    allow_(persistent|unredacted)_secrets autoinstall_extension_repository current_transaction_invalidation_policy
    default_secret_storage disable_database_invalidation disabled_(filesystems|log_types) duckdb_api enabled_log_types
    enable_(http_logging|logging|profiling|progress_bar_print) errors_as_json explain_output file_search_path
    (extension|home|secret)_director(y|ies) http_logging_output ignore_unknown_crs log_query_path max_temp_directory_size
    password user(name)? produce_arrow_string_view progress_bar_time storage_compatibility_version warnings_as_errors`),
};

/** The error for a name that was not found, if it is one of DuckDB's. */
export function absentError(kind: keyof typeof ABSENT, name: string, offset?: number): SmewError | undefined {
  return ABSENT[kind].test(name) ? notImplemented(`DuckDB's ${kind} ${name}`, offset) : undefined;
}
