namespace ClosureModel.Files;

/// <summary>A list of items as columns, for the subjects that export their results.</summary>
internal static class ItemColumns
{
    /// <summary>A column for each public number of the items, and one of text for each enum or flag.</summary>
    public static TableColumn[] Properties<T>(IEnumerable<T> items)
    {
        T[] rows = Require.Items(items, Table.MostRows, nameof(items));
        return
        [
            .. from property in typeof(T).GetProperties()
               where property.PropertyType is { IsEnum: true } or { IsPrimitive: true }
               orderby property.PropertyType != typeof(double), property.MetadataToken
               select property.PropertyType == typeof(double)
                   ? new TableColumn(property.Name, [.. rows.Select(row => (double)property.GetValue(row)!)])
                   {
                       IsHidden = property.IsDefined(typeof(System.ComponentModel.EditorBrowsableAttribute), false),
                   }
                   : new TableColumn(property.Name, null, [.. rows.Select(row => $"{property.GetValue(row)}")]),
        ];
    }

    public static TableColumn[] Columns<T>(IEnumerable<T> items, params (string Name, Func<T, double> Value)[] columns)
    {
        T[] rows = Require.Items(items, Table.MostRows, nameof(items));
        return [.. columns.Select(column => new TableColumn(column.Name, [.. rows.Select(column.Value)]))];
    }
}
